import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { alternate, report, withCpu } from "./measure.mjs";

// Debian's OpenCV belongs to the system's Python, which need not be the first on the PATH.
const python = ["python3", "/usr/bin/python3"].find((name) => spawnSync(name, ["-c", "import cv2"]).status === 0);

// The peer at its best: without these, it gives its memory back after each picture, and waits for it at the next.
const env = { ...process.env, MALLOC_MMAP_THRESHOLD_: "33554432", MALLOC_TRIM_THRESHOLD_: "268435456" };

export const hasOpenCv = python !== undefined;

/** `inputs` are RGB pictures, or files as Buffers. */
export function askOpenCv(job, inputs) {
  const bytes = inputs.map((input) => input.data ?? input);
  const sizes = inputs.map(({ width, height }, index) => ({ width, height, length: bytes[index].length }));
  const input = Buffer.concat([Buffer.from(`${JSON.stringify({ ...job, sizes })}\n`), ...bytes]);
  return JSON.parse(
    execFileSync(python, [fileURLToPath(new URL("opencv.py", import.meta.url))], { input, env, maxBuffer: 1e9 }),
  );
}

/** Reports how many times as fast as OpenCV `ours` is, on the same inputs and the same job. */
export async function race(what, inputs, ours, job, target) {
  const peer = (input) => askOpenCv({ job: "speed", ...job }, [input]);
  const [own, theirs] = await alternate(inputs, hasOpenCv ? [ours, peer] : [ours]);
  if (!theirs) return report(what, withCpu(own));
  const [wall, cpu] = [theirs.wall / own.wall, theirs.cpu / own.cpu];
  const figure = `${withCpu(own)}, OpenCV ${withCpu(theirs)}: ${wall.toFixed(2)} times as fast (CPU ${cpu.toFixed(2)})`;
  report(what, figure, target?.toFixed(1), wall >= target);
}
