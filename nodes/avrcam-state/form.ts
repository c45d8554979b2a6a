import { check, field, NAME_AND_CAMERA_ROWS, type Row, slot } from "../common/form-rows";

export const rows: Row[] = [
  ...NAME_AND_CAMERA_ROWS,
  slot("avrcam-state-picture"),
  field("holdFor", "clock-o"),
  check("blinking"),
];
