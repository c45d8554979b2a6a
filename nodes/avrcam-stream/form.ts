import { check, field, NAME_AND_CAMERA_ROWS, type Row, slot, tip } from "../common/form-rows";

export const rows: Row[] = [
  ...NAME_AND_CAMERA_ROWS,
  field("path", "globe"),
  slot("avrcam-stream-address"),
  tip("whoCanWatch"),
  check("overlay"),
  field("maxRate", "tachometer"),
  field("maxWidth", "arrows-h"),
  field("quality", "picture-o"),
];
