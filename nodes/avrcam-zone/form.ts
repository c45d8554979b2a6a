import { choice, custom, field, heading, type Row, slot } from "../common/form-rows";

export const rows: Row[] = [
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
