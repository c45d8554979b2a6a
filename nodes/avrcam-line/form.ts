import { choice, field, type Row, slot } from "../common/form-rows";

export const rows: Row[] = [
  choice("tape", "road", { id: "avrcam-line-kind" }),
  slot("avrcam-line-picture"),
  field("color", "tint"),
  choice("turn", "code-fork"),
  field("lookAhead", "binoculars"),
  field("maxRate", "tachometer"),
];
