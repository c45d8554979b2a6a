import { check, choice, field, type Row } from "../common/form-rows";

const PICTURE = { when: "format=png|jpeg|dataUrl|raw" };

export const rows: Row[] = [
  choice("format", "file-image-o"),
  choice("view", "eye", PICTURE),
  field("scale", "expand", PICTURE),
  check("listObjects"),
  check("overlay", PICTURE),
];
