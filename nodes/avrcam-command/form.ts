import { choice, type Row, tip } from "../common/form-rows";

export const rows: Row[] = [choice("command", "terminal"), tip(undefined, { id: "avrcam-command-tip" })];
