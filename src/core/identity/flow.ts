import type { FrameObject } from "../../vision/objects/object";
import { apart, type Center, type Velocity } from "./motion";

/** The steps that one object may have made from a frame to the next. */
interface Ballot extends Center {
  /** The speed that would have moved it by its own size. */
  pace: number;
  steps: Velocity[];
}

// Bounds the work. Of a frame: the objects that vote, the steps of each, and the places that are looked up. Of the
// ballots: those that are kept, the nearest that are counted, and the latest of those that propose a step.
const MOST = { voters: 16, steps: 4, places: 16, kept: 256, counted: 20, proposing: 10 };
// In sizes of the object: its longest step, one that is hardly any, and how far two may differ and be the same.
const SIZES = { step: 4, creep: 0.1, leeway: 0.6 };
// Objects in a row all lie the same step from their neighbors too, so each size of length counts this much against a step.
const RELUCTANCE = 0.4;
// Fewer objects cannot be mistaken for each other, and smaller ones are mostly noise.
const SMALLEST = { crowd: 3, area: 64 };
// The share of the counted ballots that must agree.
const QUORUM = 0.25;

const distances = new Float64Array(MOST.kept);

const gapOf = (a: Velocity, b = { vx: 0, vy: 0 }): number => Math.sqrt((a.vx - b.vx) ** 2 + (a.vy - b.vy) ** 2);

/**
 * How objects usually move at each place, as on a belt. When pictures come slowly, the nearest object is often the next
 * in the row. But of all the steps that an object may have made, only the true one was made there by the others too.
 */
export class Flow {
  private ballots: Ballot[] = [];
  private places = 0;

  see(before: readonly FrameObject[], now: readonly FrameObject[], seconds: number): void {
    this.places = 0;
    const voters = before.filter(({ area }) => area >= SMALLEST.area).slice(0, MOST.voters);
    if (seconds <= 0 || voters.length < SMALLEST.crowd) return;
    const ballots = voters.map((voter): Ballot => {
      const [{ cx, cy }, size] = [voter, Math.sqrt(voter.area)];
      const steps = now
        .filter((object) => object.color === voter.color && apart(object, voter) <= SIZES.step * size)
        .map((object) => ({ vx: (object.cx - cx) / seconds, vy: (object.cy - cy) / seconds }));
      return { cx, cy, pace: size / seconds, steps: steps.sort((a, b) => gapOf(a) - gapOf(b)).slice(0, MOST.steps) };
    });
    this.ballots = ballots.concat(this.ballots).slice(0, MOST.kept);
  }

  /** Undefined where the objects that have passed do not agree. */
  at(place: FrameObject): Velocity | undefined {
    if (place.area < SMALLEST.area || ++this.places > MOST.places) return undefined;
    const { ballots } = this;
    for (let index = 0; index < ballots.length; index++) distances[index] = apart(ballots[index]!, place);
    const reach = distances.subarray(0, ballots.length).sort()[MOST.counted - 1] ?? Infinity;
    const near = ballots.filter((ballot) => apart(ballot, place) <= reach).slice(0, MOST.counted);
    // Where nearly all has crept, as it does when pictures come quickly, there is nothing to decide.
    const hasCrept = ({ steps, pace }: Ballot): boolean => !steps[0] || gapOf(steps[0]) < SIZES.creep * pace;
    if (near.filter(hasCrept).length > (1 - QUORUM) * near.length) return undefined;
    let best = { vx: 0, vy: 0, votes: 0, score: 0 };
    for (const proposal of near.slice(0, MOST.proposing).flatMap(({ steps }) => steps)) {
      const tally = { vx: 0, vy: 0, votes: 0, score: 0 };
      for (const { steps, pace } of near) {
        let step = steps[0] ?? { vx: Infinity, vy: 0 };
        for (const other of steps) if (gapOf(other, proposal) < gapOf(step, proposal)) step = other;
        const vote = 1 - gapOf(step, proposal) / (SIZES.leeway * pace);
        if (vote <= 0) continue;
        tally.vx += vote * step.vx;
        tally.vy += vote * step.vy;
        tally.votes += vote;
        tally.score += vote / (1 + (RELUCTANCE * gapOf(proposal)) / pace);
      }
      if (tally.score > best.score) best = tally;
    }
    return best.votes >= QUORUM * MOST.counted ? { vx: best.vx / best.votes, vy: best.vy / best.votes } : undefined;
  }
}
