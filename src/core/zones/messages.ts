import type { IdentifiedObject } from "../identity/track";
import type { TrackedObject } from "../tracking/locate";
import type { ZoneShape } from "./shape";

export interface Totals {
  forward: number;
  backward: number;
}

export type Direction = keyof Totals;

/** The three values are null while the camera cannot see. */
export interface AreaState {
  occupied: boolean | null;
  count: number | null;
  counts: Record<string, number | null>;
}

export interface LineState extends Totals {
  counts: Record<string, Totals>;
}

export type ZoneState = { zone: string } & (AreaState | LineState);

export type Happening<T = IdentifiedObject> = { object: T } & (
  | { event: "entered" }
  | { event: "left"; seconds: number }
  | { event: "crossed"; direction: Direction }
);

export type ZoneEvent = { zone: string } & Happening<TrackedObject>;

/** A zone as it is drawn over a picture. */
export type ZoneView = ZoneShape & ZoneState & { isTooFast?: true };
