import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

// Debian's OpenCV belongs to the system's Python, which need not be the first on the PATH.
const python = ["python3", "/usr/bin/python3"].find((name) => spawnSync(name, ["-c", "import cv2"]).status === 0);

export const hasOpenCv = python !== undefined;

/** `inputs` are RGB pictures, or files as Buffers. */
export function askOpenCv(job, inputs) {
  const bytes = inputs.map((input) => input.data ?? input);
  const sizes = inputs.map(({ width, height }, index) => ({ width, height, length: bytes[index].length }));
  const input = Buffer.concat([Buffer.from(`${JSON.stringify({ ...job, sizes })}\n`), ...bytes]);
  return JSON.parse(
    execFileSync(python, [fileURLToPath(new URL("opencv.py", import.meta.url))], { input, maxBuffer: 1e9 }),
  );
}
