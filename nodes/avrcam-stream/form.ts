import { check, field, type Row, slot, tip } from "../common/form-rows";

export const rows: Row[] = [
  field("path", "globe"),
  slot("avrcam-stream-address"),
  tip("whoCanWatch"),
  check("overlay"),
  field("maxRate", "tachometer"),
  field("maxWidth", "arrows-h"),
  field("quality", "picture-o"),
];
