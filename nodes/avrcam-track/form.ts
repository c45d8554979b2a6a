import { check, choice, custom, field, heading, type Row, slot } from "../common/form-rows";

export const rows: Row[] = [
  choice("output", "sign-out"),
  check("autostart"),
  heading("filter"),
  custom("colors", "tint", { id: "avrcam-track-color-choice" }),
  field("minArea", "square-o"),
  field("maxArea", "square"),
  custom("region", "crop", { id: "avrcam-track-region" }),
  slot("avrcam-track-drawing"),
  field("merge", "compress"),
  heading("order"),
  choice("sort", "sort-amount-desc"),
  field("limit", "list-ol"),
  field("maxRate", "tachometer"),
  field("lostAfter", "clock-o"),
];
