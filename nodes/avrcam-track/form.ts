import { check, choice, custom, field, heading, NAME_AND_CAMERA_ROWS, type Row } from "../common/form-rows";

export const rows: Row[] = [
  ...NAME_AND_CAMERA_ROWS,
  choice("output", "sign-out"),
  check("autostart"),
  heading("filter"),
  field("colors", "tint", { id: "avrcam-track-colors" }),
  field("minArea", "square-o"),
  field("maxArea", "square"),
  custom("region", "crop", { id: "avrcam-track-region" }),
  field("merge", "compress"),
  heading("order"),
  choice("sort", "sort-amount-desc"),
  field("limit", "list-ol"),
  field("maxRate", "tachometer"),
  field("lostAfter", "clock-o"),
];
