import { check, field, type Row, slot } from "../common/form-rows";

export const rows: Row[] = [slot("avrcam-state-picture"), field("holdFor", "clock-o"), check("blinking")];
