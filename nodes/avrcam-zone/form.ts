import { choice, custom, field, heading, NAME_AND_CAMERA_ROWS, type Row, slot } from "../common/form-rows";

export const rows: Row[] = [
  ...NAME_AND_CAMERA_ROWS,
  choice("shape", "object-ungroup"),
  slot("avrcam-zone-drawing"),
  field("points", "map-marker", { id: "avrcam-zone-points" }),
  heading("filter"),
  custom("colors", "tint", { id: "avrcam-zone-color-choice" }),
  field("minArea", "square-o"),
  field("maxArea", "square"),
  field("merge", "compress"),
  field("holdFor", "clock-o"),
];
