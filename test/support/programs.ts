import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { startProgram } from "./machine";
import { eventually } from "./waiting";

export const PATH_WITH_STAND_INS = [join(__dirname, "stand-ins"), process.env.PATH].join(delimiter);

/** A video of a red box that moves to the right over a gray ground, 320 × 240, for as many seconds. */
export function makeVideo(path, seconds, ...options) {
  const box = "color=0xe02020:40x40:20[box];[0][box]overlay=20+mod(t*60\\,240):100";
  const input = ["-f", "lavfi", "-i", "color=0x808080:320x240:20", "-filter_complex", box];
  execFileSync("ffmpeg", [
    "-loglevel",
    "error",
    ...input,
    "-t",
    `${seconds}`,
    "-pix_fmt",
    "yuv420p",
    ...options,
    `file:${path}`,
  ]);
  return path;
}

export async function startRtspCamera(port, password, transport = "TCP") {
  const camera = startProgram("/usr/bin/python3", [
    join(__dirname, "rtsp-camera.py"),
    `${port}`,
    "viewer",
    password,
    transport,
  ]);
  await eventually(() => camera.output.includes("ready")).catch(() => Promise.reject(new Error(camera.output)));
  return camera;
}

function readProcess(id, part) {
  try {
    return readFileSync(`/proc/${id}/${part}`, "utf8");
  } catch {
    return "";
  }
}

/** Empty for a process that has ended. */
export const commandOf = (id) => readProcess(id, "cmdline").replaceAll("\0", " ");

/** The ids of the ffmpegs and guardians that a process has started. */
export function captureProcessesOf(parent = process.pid) {
  const ids = readdirSync("/proc").filter((name) => /^\d+$/.test(name));
  return ids.filter(
    (id) => readProcess(id, "status").includes(`PPid:\t${parent}\n`) && /ffmpeg|SIGKILL/.test(commandOf(id)),
  );
}
