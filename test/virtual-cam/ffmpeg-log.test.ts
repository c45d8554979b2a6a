import assert from "node:assert/strict";
import { FfmpegLog } from "../../src/virtual-cam/programs/ffmpeg-log";

describe("ffmpeg's log", () => {
  const KEY_DECODED = "[h264 @ 0x1] [debug] nal_unit_type: 5(IDR), nal_ref_idc: 3";
  const GAP = "[h264 @ 0x1] [debug] Frame num gap 5 3";
  const KEY = "[Parsed_showinfo_0 @ 0x2] [info] n:  0 pts: 0 fmt:yuv420p sar:1/1 s:320x240 i:P iskey:1 type:I";

  for (const [what, lines, isDamaged] of [
    ["a lost frame", [KEY_DECODED, KEY, GAP], true],
    ["a key frame after a lost frame", [GAP, KEY_DECODED, KEY], false],
    ["a key frame that is shown late, from before a lost frame", [KEY_DECODED, GAP, KEY], true],
    ["a stream that is probed, and joined late", [KEY_DECODED, "[info] Stream mapping:", GAP, KEY_DECODED, KEY], false],
  ]) {
    it(`tells of ${isDamaged ? "" : "no "}lasting damage for ${what}`, () => {
      const log = new FfmpegLog(() => {});
      for (const line of lines) log.hear(line);
      assert.equal(Array.from({ length: 10 }, () => log.isNextDamaged()).at(-1), isDamaged);
    });
  }

  it("is kept only where it tells of an error", () => {
    const lines = ["[http @ 0x1] [debug] request: GET /", "Host: 404 Not Found", "[error] It broke,", "badly."];
    assert.deepEqual(lines.map(new FfmpegLog(() => {}).hear), [undefined, undefined, "It broke,", "badly."]);
  });
});
