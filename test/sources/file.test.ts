import assert from "node:assert/strict";
import { once } from "node:events";
import { renameSync, rmSync, writeFileSync } from "node:fs";
import { openCamera } from "../../src";
import { boxOf, paint, png, RED, red } from "../support/fixtures";
import { useFlows } from "../support/flows";
import { needs, needsLinux, useCleanup, useFolder } from "../support/machine";
import { makeVideo } from "../support/programs";
import { useRunningClock } from "../support/running-clock";
import { eventually } from "../support/waiting";

describe("a file as the source", () => {
  const flows = useFlows();
  const cleanUp = useCleanup();
  const file = useFolder();
  const clock = useRunningClock();
  const load = (settings, nodes = {}) =>
    flows.load(
      { engine: "precise", colors: [red] },
      { virtual: { source: "file", ...settings }, track: {}, command: {}, ...nodes },
    );
  const boxesOf = ({ output }) => output.at(-1)?.payload.objects.map(boxOf).join(" ");

  it("shows a picture for as long as it is there, also to a node that starts later, and again when it changes", async () => {
    writeFileSync(file("a.png"), await png(paint([[10, 20, 30, 40, RED]])));
    const { track, late, errors } = await load(
      { file: file("a.png"), staleAfter: 100 },
      { late: { type: "track", autostart: false } },
    );
    await eventually(() => boxesOf(track));
    clock.skip(400);
    late.send({ payload: true });
    await eventually(() => boxesOf(late) === "10,20,30,40");
    assert.ok(track.output.every(({ payload }) => payload.objects.length === 1));
    writeFileSync(file("b.png"), await png(paint([[50, 20, 30, 40, RED]])));
    renameSync(file("b.png"), file("a.png"));
    await eventually(() => boxesOf(track) === "50,20,30,40");
    rmSync(file("a.png"));
    await eventually(() => boxesOf(track) === "");
    assert.match((await eventually(() => errors[0])).error.message, /a.png does not exist/);
  });

  for (const [rotate, mirror, expected] of [
    [0, true, "88x72 68,10,15,20"],
    [90, false, "88x108 51,6,25,18"],
    ["180", false, "88x72 68,42,15,20"],
    [270, false, "88x108 12,84,25,18"],
    [90, true, "88x108 12,6,25,18"],
  ]) {
    it(`is rotated by ${rotate}${mirror ? " and mirrored" : ""}, to the width that is wanted`, async () => {
      writeFileSync(file("a.png"), await png(paint([[10, 20, 30, 40, RED]])));
      const { virtual } = await load({ file: file("a.png"), rotate, mirror, maxWidth: 88 });
      const { width, height, objects } = (await eventually(() => virtual.output[0])).payload;
      const [size, box] = expected.split(" ");
      assert.equal(`${width}x${height}`, size);
      assert.ok(
        box.split(",").every((value, at) => Math.abs(value - boxOf(objects[0])[at]) <= 2),
        `${boxOf(objects[0])}`,
      );
    });
  }

  describe("with ffmpeg", () => {
    needs("ffmpeg");

    it("plays a video in real time, whatever its name holds, and ends without an error", async () => {
      // Windows allows no colon in a name.
      const path = makeVideo(file(`-i concat${process.platform === "win32" ? "" : ":"}'a b' $(c) %d.mp4`), 1.6);
      const startedAt = process.uptime();
      const { virtual, track, command, errors } = await load({ file: path, loop: false, maxWidth: 160, staleAfter: 0 });
      await eventually(() => boxesOf(track) === "");
      const frames = virtual.output.map(({ payload }) => payload);
      assert.deepEqual([frames[0].width, errors], [160, []]);
      assert.ok(frames.at(-1).objects[0].x > frames[0].objects[0].x && process.uptime() - startedAt > 1);
      assert.match((await command.ask({ payload: "status" })).payload.problem, /has ended. To loop it, tick/);
    });

    it("plays it again and again for a plain script", async () => {
      const camera = openCamera({ source: "file", file: makeVideo(file("a.mkv"), 0.25), colors: [red], staleAfter: 0 });
      cleanUp(() => camera.close());
      camera.holdTracking();
      for (let count = 0; count < 12; count++)
        assert.equal((await once(camera, "frame"))[0].objects[0].width > 30, true);
    });

    describe("from before 5.1", () => {
      needsLinux();

      it("plays it with the options of that time", async () => {
        // The words are those of ffmpeg 4.1.
        const script = `#!/bin/bash
          [[ "$*" == *-vsync* ]] && exec ffmpeg "\${@/#-vsync/-fps_mode}"
          echo "[debug] Reading option '-fps_mode' ...Unrecognized option 'fps_mode'." >&2
          echo "[fatal] Error splitting the argument list: Option not found" >&2
          exit 1`;
        writeFileSync(file("ffmpeg"), script, { mode: 0o755 });
        process.env.AVRCAM_FFMPEG = file("ffmpeg");
        cleanUp(() => delete process.env.AVRCAM_FFMPEG);
        const { track, errors } = await load({ file: makeVideo(file("a.mp4"), 1) });
        await eventually(() => boxesOf(track) || errors[0]);
        assert.deepEqual(errors, []);
      });
    });

    it("says what is wrong with a file that is neither", async () => {
      writeFileSync(file("notes.mp4"), "not a video at all");
      const camera = openCamera({ source: "file", file: file("notes.mp4") });
      cleanUp(() => camera.close());
      assert.match((await once(camera, "problem"))[0].message, /neither a video nor a picture/);
    });
  });
});
