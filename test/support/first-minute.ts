import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { deployFrom, workbenchOn } from "./browser";
import { eventually } from "./waiting";

export const OPENS_WORKBENCH = { "avrcam-workbench": { openAtStart: true } };

/** Makes a video of a purple box that sways about the middle. Returns the flags that make it Chromium's camera. */
export function fakeCamera(path) {
  const box = "color=0x9030c0:120x120:10[box];[0][box]overlay=260+30*sin(t*PI):180";
  const input = ["-f", "lavfi", "-i", "color=0x908878:640x480:10", "-filter_complex", box];
  execFileSync("ffmpeg", ["-y", "-loglevel", "error", ...input, "-t", "2", "-pix_fmt", "yuv420p", path]);
  return [
    "--use-fake-ui-for-media-stream",
    "--use-fake-device-for-media-stream",
    `--use-file-for-fake-video-capture=${path}`,
  ];
}

/** What a newcomer does on a page that has just opened on the tour: three clicks, and no key. */
export async function doFirstMinute(page, server) {
  const bench = workbenchOn(page);
  const seesPurple = () => server.sees("objects", ({ payload }) => payload.counts.purple === 1);
  await page.locator(".avrcam-full").waitFor();
  await bench.hasPicture();
  await bench.button("Use this computer's camera").click();
  await page.getByText("The flow now sees this computer's camera").waitFor();
  await eventually(async () => (await bench.pixel(88, 66))[2] > 170 && (await bench.pixel(5, 5))[0] > 120);
  await bench.click(88, 66);
  await seesPurple();
  await bench.shows(/color:\s"purple"/);
  await bench.shows(/track: [1-9]\d* sent/);
  await bench.shows("only while this page is open");
  await deployFrom(page, server);
  await seesPurple();
  assert.ok(
    server.seen("objects").every(({ payload }) => payload.width !== 352),
    "the demo showed in the deploy",
  );
  assert.ok((await server.json("flows")).some(({ colors }) => colors?.some?.(({ name }) => name === "purple")));
  return bench;
}
