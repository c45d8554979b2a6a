import type { Size } from "../../base/geometry";
import { distanceTo, type Polyline, pointAlong } from "../../base/polyline";
import { least } from "../../base/statistics";
import type { FoundLine, Route } from "../../vision/lines/find-lines";
import type { Projection } from "../tracking/floor";
import { type Line, lineAlong, type ShownLine } from "./line";
import type { LineSettings, Turn } from "./settings";

export interface LineEvent {
  event: "found" | "lost" | "junction" | "turned";
  line: Line | null;
}

/** The junction ahead. */
interface Approach {
  /** In picture heights from the top, where it was last seen. */
  row: number;
  unseenFor: number;
  /** The robot has begun to steer into its branch, and a new wish is for the next junction. */
  isCommitted: boolean;
  usesNextTurn: boolean;
}

// In picture heights from the top: from here on a junction's branch is settled, and it counts as passed when it goes.
const NEAR_ROW = 0.5;
// One that first turns up below this is the tip of a corner: a true one would have been seen coming.
const LAST_ROW = 0.85;
// A junction that is this much further up than a moment ago is the next one.
const NEXT_JUNCTION = 0.3;
// The robot has turned when its branch runs no further aside than this.
const ALIGNED = { degrees: 20, offset: 0.6 };
const FRAMES = {
  /** A near junction that is unseen for this long has been passed. */
  passed: 3,
  /** A far one that is unseen for this long was no junction. */
  mistaken: 30,
  /** For this long after a turn, a near junction is still the same one, seen from its branch. */
  afterTurn: 8,
};

const COSTS: Record<Turn, (route: Route) => number> = {
  straight: ({ turn }) => Math.abs(turn),
  left: ({ turn }) => turn,
  right: ({ turn }) => -turn,
};

/** Stays with one line and its chosen branch from frame to frame. It has no clock. */
export class LineFollower {
  shown: ShownLine | undefined;
  /** The route of the last frame. */
  followed: Polyline | undefined;
  private nextTurn: Turn | undefined;
  private approach: Approach | undefined;
  private turnedAgo = Infinity;

  constructor(
    public settings: LineSettings,
    private readonly toFloor?: Projection,
  ) {}

  /** For the next junction alone. Undefined takes that back. */
  turnNext(turn: Turn | undefined): void {
    this.nextTurn = turn;
    if (this.approach?.isCommitted) this.approach.usesNextTurn = false;
  }

  see(found: FoundLine | undefined, size: Size): LineEvent[] {
    const hadLine = this.shown !== undefined;
    if (!found) {
      this.shown = this.followed = undefined;
      // One bad frame must not make two junctions of one.
      if (this.approach && ++this.approach.unseenFor > FRAMES.passed) this.approach = undefined;
      return hadLine ? [{ event: "lost", line: null }] : [];
    }
    const row = found.junction && found.junction[1] / size.height;
    const isAligned =
      Math.abs(this.shown?.line.angle ?? 90) < ALIGNED.degrees && Math.abs(this.shown!.line.offset) < ALIGNED.offset;
    const events = this.noteJunction(row, isAligned);
    const route = this.choose(found.routes, size);
    if (this.approach && row !== undefined) this.approach.isCommitted ||= row >= NEAR_ROW;
    this.followed = route.points;
    this.shown = lineAlong(route, found, size, this.settings.lookAhead, this.toFloor);
    const { line } = this.shown;
    return [...(hadLine ? [] : ["found" as const]), ...events].map((event) => ({ event, line: structuredClone(line) }));
  }

  private choose(routes: readonly Route[], { height }: Size): Route {
    const { approach, followed } = this;
    if (followed && (!approach || approach.isCommitted)) {
      const ahead = pointAlong(followed, height);
      return least(routes, ({ points }) => distanceTo(points, ahead))!;
    }
    if (approach && !approach.isCommitted) approach.usesNextTurn = this.nextTurn !== undefined;
    return least(routes, COSTS[this.nextTurn ?? this.settings.turn])!;
  }

  private noteJunction(row: number | undefined, isAligned: boolean): LineEvent["event"][] {
    const { approach } = this;
    const events: LineEvent["event"][] = [];
    this.turnedAgo++;
    if (approach) {
      approach.unseenFor = row === undefined ? approach.unseenFor + 1 : 0;
      const isNext = row !== undefined && row < approach.row - NEXT_JUNCTION;
      if (approach.isCommitted && isAligned && (isNext || approach.unseenFor >= FRAMES.passed)) {
        if (approach.usesNextTurn) this.nextTurn = undefined;
        [this.approach, this.turnedAgo] = [undefined, 0];
        events.push("turned");
      } else if (!approach.isCommitted && approach.unseenFor >= FRAMES.mistaken) this.approach = undefined;
    }
    if (row === undefined) return events;
    if (this.approach) this.approach.row = row;
    else if (row >= NEAR_ROW && this.turnedAgo < FRAMES.afterTurn) this.turnedAgo = 0;
    else if (row < LAST_ROW || !this.followed) {
      this.approach = { row, unseenFor: 0, isCommitted: false, usesNextTurn: false };
      events.push("junction");
    }
    return events;
  }
}

export const linesOf = (followers: Iterable<LineFollower>): ShownLine[] =>
  [...followers].flatMap(({ shown }) => shown ?? []);
