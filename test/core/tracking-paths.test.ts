import assert from "node:assert/strict";
import fc from "fast-check";
import { centerOf } from "../../src/base/geometry";
import { Identities } from "../../src/core/identity/identities";
import { mergeNearby } from "../../src/vision/objects/merge";

const SIZE = { width: 640, height: 480 };
const FRAMES = 90;
const MEETING = 45;

function thing(x, y, width, height) {
  const box = { x: Math.round(x), y: Math.round(y), width, height };
  return { color: "red", slot: 1, ...box, ...centerOf(box), area: width * height };
}

function identify(identities, objects, seenAt) {
  identities.see({ ...SIZE, objects }, { measure: "pixels", seenAt });
  return identities.shown.map((track) => track.identified);
}

const whole = (min, max) => fc.integer({ min, max });
const stretch = (longest) => fc.record({ from: whole(15, 70), length: whole(0, longest) });
const isIn = ({ from, length }, frame) => frame >= from && frame < from + length;

const runs = fc.record({
  period: whole(20, 40),
  jitter: fc.array(whole(-3, 3), { minLength: 7, maxLength: 23 }),
  balls: fc.array(fc.record({ vx: whole(-100, 100), vy: whole(-15, 15), side: whole(20, 40) }), {
    minLength: 1,
    maxLength: 3,
  }),
  trouble: fc.oneof(
    fc.record({ burst: stretch(12) }),
    fc.record({ gap: stretch(10) }),
    fc.record({ split: stretch(10), at: whole(30, 70) }),
  ),
});

/** When a frame arrives: a little early or late, and at the end of a burst if it is held up. */
function arrivalOf(frame, { period, jitter, trouble: { burst } = {} }) {
  const last = burst && isIn(burst, frame) ? burst.from + burst.length - 1 : frame;
  return last * period + jitter[last % jitter.length] - 0.1 * (last - frame);
}

function piecesOf(ball, frame, { gap, split, at }) {
  if (gap && isIn(gap, frame)) return [];
  if (!split || !isIn(split, frame)) return [ball];
  const cut = Math.round((ball.width * at) / 100);
  return [
    thing(ball.x, ball.y, cut - 1, ball.height),
    thing(ball.x + cut + 1, ball.y, ball.width - cut - 1, ball.height),
  ];
}

function assertNear(object, { vx, vy }, frame) {
  // Whole pixels and 3 ms of jitter, over a fifth of a second.
  const allowed = 12 + 0.1 * Math.hypot(vx, vy);
  assert.ok(
    Math.hypot(object.vx - vx, object.vy - vy) <= allowed,
    `frame ${frame}: ${object.vx}, ${object.vy} for ${vx}, ${vy}`,
  );
}

describe("objects on known paths", () => {
  it("keep their ids and velocities through jitter, bursts, gaps and splits", () => {
    fc.assert(
      fc.property(runs, (run) => {
        const identities = new Identities();
        const appeared = new Set();
        for (let frame = 0; frame < FRAMES; frame++) {
          const seconds = ((frame - MEETING) * run.period) / 1000;
          const balls = run.balls.map(({ vx, vy, side }, lane) =>
            thing(300 + vx * seconds, 60 + 150 * lane + vy * seconds, side, side),
          );
          const pieces = balls.map((ball) => piecesOf(ball, frame, run.trouble));
          const time = arrivalOf(frame, run);
          const objects = identify(identities, pieces.flat(), time);
          for (const { id, isConfirmed } of identities.shown) if (isConfirmed) appeared.add(id);
          for (const [lane, own] of pieces.entries()) {
            if (own.length === 0) continue;
            const object = objects.splice(0, own.length).find(({ id }) => id === lane + 1);
            assert.ok(object, `frame ${frame}: ball ${lane + 1} has lost its id`);
            if (frame >= 10) assertNear(object, run.balls[lane], frame);
          }
        }
        assert.deepEqual(
          [...appeared],
          run.balls.map((_, lane) => lane + 1),
        );
      }),
    );
  });

  it("do not hand the id of one that leaves the picture to the next on the belt", () => {
    const identities = new Identities();
    const see = (frame, ...objects) => identify(identities, objects, 33 * frame).map(({ id }) => id);
    for (let frame = 0; frame <= 10; frame++) assert.deepEqual(see(frame, thing(500 + 10 * frame, 200, 40, 40)), [1]);
    assert.deepEqual(see(11, thing(540, 200, 40, 40)), [2]);
  });

  it("keep them when two cross as one blob", () => {
    const ball = (slowest, fastest) =>
      fc.record({ vx: whole(slowest, fastest), vy: whole(-40, 40), side: whole(24, 40) });
    const crossings = fc.record({
      period: whole(30, 40),
      jitter: fc.array(whole(-3, 3), { minLength: 7, maxLength: 23 }),
      balls: fc.tuple(ball(50, 150), ball(-150, 0)),
    });
    fc.assert(
      fc.property(crossings, (run) => {
        const identities = new Identities();
        let framesApart = 0;
        for (let frame = 0; frame < FRAMES; frame++) {
          const seconds = ((frame - MEETING) * run.period) / 1000;
          const balls = run.balls.map(({ vx, vy, side }) =>
            thing(300 + vx * seconds - side / 2, 220 + vy * seconds - side / 2, side, side),
          );
          const time = arrivalOf(frame, run);
          const objects = identify(identities, mergeNearby(balls, "boxes", 0), time);
          framesApart = objects.length === 2 ? framesApart + 1 : 0;
          if (framesApart === 0) continue;
          assert.deepEqual(
            objects.map(({ id }) => id),
            [1, 2],
            `frame ${frame}`,
          );
          if (framesApart >= 10)
            for (const [index, object] of objects.entries()) assertNear(object, run.balls[index], frame);
        }
      }),
    );
  });
});
