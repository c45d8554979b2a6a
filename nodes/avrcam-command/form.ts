import { choice, NAME_AND_CAMERA_ROWS, type Row, tip } from "../common/form-rows";

export const rows: Row[] = [
  ...NAME_AND_CAMERA_ROWS,
  choice("command", "terminal"),
  tip(undefined, { id: "avrcam-command-tip" }),
];
