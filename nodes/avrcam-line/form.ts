import { choice, field, NAME_AND_CAMERA_ROWS, type Row, slot } from "../common/form-rows";

export const rows: Row[] = [
  ...NAME_AND_CAMERA_ROWS,
  choice("tape", "road", { id: "avrcam-line-kind" }),
  slot("avrcam-line-picture"),
  field("color", "tint"),
  choice("turn", "code-fork"),
  field("lookAhead", "binoculars"),
  field("maxRate", "tachometer"),
];
