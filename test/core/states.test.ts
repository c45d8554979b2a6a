import assert from "node:assert/strict";
import fc from "fast-check";
import { knownOf, readStateSettings, withExample } from "../../src/core/states/settings";
import { Timeline } from "../../src/core/states/timeline";
import { patchOf } from "../../src/vision/states/patch";
import { readState } from "../../src/vision/states/read-state";
import { AREA, LAMPS, lamp } from "../support/lamp";

const teach = (states, name, picture, area = AREA) => withExample(states, name, patchOf(picture, area));

describe("a spot's states", () => {
  const states = ["off", "red"].reduce((known, name) => teach(known, name, lamp(LAMPS[name])).states, []);
  const read = (picture) => readState({ patch: patchOf(picture, AREA), states: knownOf(states) }).state;

  it("are read in other light, and after a small shift", () => {
    for (const name of ["off", "red"])
      for (const change of [{}, { light: 0.6 }, { light: 1.5 }, { shift: 3 }])
        assert.equal(read(lamp(LAMPS[name], change)), name);
  });

  it("are unknown when the spot is covered, has moved, or shows what was never taught", () => {
    const pictures = [lamp(LAMPS.red, { light: 0 }), lamp(LAMPS.red, { shift: 40 }), lamp(LAMPS.green)];
    assert.deepEqual(pictures.map(read), [null, null, null]);
  });

  it("warn of two that look alike, and of a box in which the lamp is lost", () => {
    assert.deepEqual(teach(states, "green", lamp(LAMPS.green)).warnings, []);
    assert.match(teach(states, "on", lamp(LAMPS.red)).warnings.join(), /looks much like "red"/);
    const whole = { x: 0, y: 0, width: 1, height: 1 };
    assert.match(
      teach(teach([], "off", lamp(LAMPS.off), whole).states, "red", lamp(LAMPS.red), whole).warnings.join(),
      /small part/,
    );
  });

  it("open as they were stored, and name an example that is damaged", () => {
    const example = { version: 1, cells: "AAAA".repeat(64) };
    const stored = (...examples) => ({ area: AREA, states: JSON.stringify([{ name: "off", examples }]) });
    assert.deepEqual(readStateSettings(stored(example)).states[0].examples, [example]);
    for (const damaged of [{ ...example, version: 2 }, { version: 1, cells: "AAAA" }, null])
      assert.throws(() => readStateSettings(stored(example, damaged)), /Example 2 of "off"/);
    assert.throws(() => teach(states, "Blinking", lamp(LAMPS.red)), /told by itself/);
  });

  it("read any settings, or refuse them with an error of their own", () => {
    const state = fc.record({ name: fc.string(), examples: fc.array(fc.jsonValue(), { maxLength: 2 }) });
    const settings = fc.record({
      area: fc.oneof(fc.constant(AREA), fc.jsonValue()),
      states: fc.oneof(fc.array(state), fc.jsonValue()),
    });
    const check = (fields) => {
      try {
        return readStateSettings(fields).states.every(({ examples }) => examples.length === 0);
      } catch ({ code }) {
        return code === "INVALID_ARGUMENT";
      }
    };
    fc.assert(fc.property(settings, check));
  });
});

describe("a spot's timeline", () => {
  /** The verdicts that differ from the one before. */
  function play(stateAt, seconds, rate, blinking = true) {
    const [timeline, verdicts] = [new Timeline({ holdFor: 200, blinking }), []];
    const note = () => timeline.verdict.state !== (verdicts.at(-1)?.state ?? null) && verdicts.push(timeline.verdict);
    for (let time = 0; time < seconds; time += 1 / rate) {
      timeline.advance(1000 * time - 1);
      note();
      timeline.see({ state: stateAt(time), match: 1 }, 1000 * time);
      note();
    }
    return verdicts;
  }
  const namesOf = (verdicts) => verdicts.map(({ state }) => state);

  it("tells of blinking from 0.5 to 3 Hz once, and of its end", () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const check = (hertz, rate, phase) => {
      const verdicts = play((time) => (time < 20 && (time * hertz + phase) % 1 < 0.5 ? "red" : "off"), 25, rate);
      const [blinking, ...rest] = verdicts.slice(namesOf(verdicts).indexOf("blinking"));
      assert.deepEqual([blinking.between.toSorted(), namesOf(rest)], [["off", "red"], ["off"]]);
      assert.ok(verdicts.length <= 6 && Math.abs(blinking.hertz / hertz - 1) < 0.3, JSON.stringify(verdicts));
    };
    fc.assert(fc.property(between(0.5, 3), between(10, 30), between(0, 1), check));
  });

  it("takes one flash for no blinking, and sends each change where blinking is off", () => {
    assert.deepEqual(namesOf(play((time) => (time > 2 && time < 2.5 ? "red" : "off"), 6, 10)), ["off", "red", "off"]);
    assert.equal(play((time) => (time % 1 < 0.5 ? "red" : "off"), 5, 16, false).length, 10);
  });

  it("works with one picture a minute", () => {
    assert.deepEqual(namesOf(play((time) => (Math.round(time / 60) % 2 ? "red" : "off"), 400, 1 / 60)), [
      "off",
      "red",
      "off",
      "red",
      "off",
      "red",
    ]);
  });
});
