import { check, choice, field, NAME_AND_CAMERA_ROWS, type Row } from "../common/form-rows";

const PICTURE = { when: "format=png|jpeg|dataUrl|raw" };

export const rows: Row[] = [
  ...NAME_AND_CAMERA_ROWS,
  choice("format", "file-image-o"),
  choice("view", "eye", PICTURE),
  field("scale", "expand", PICTURE),
  check("listObjects"),
  check("overlay", PICTURE),
];
