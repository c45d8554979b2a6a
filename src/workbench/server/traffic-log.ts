import type { Camera, Traffic } from "../../core/camera/camera";
import { type LogLine, MAX_LOG_LINES } from "../api";
import { Attention } from "./attention";

// More than a dump line, the longest message.
const MAX_SHOWN_BYTES = 200;

function describe(traffic: Traffic): string {
  switch (traffic.type) {
    case "command":
    case "version":
      return traffic.text;
    case "ack":
    case "nck":
      return traffic.type.toUpperCase();
    case "packet":
      return traffic.objects
        .map(({ slot, corners: [left, top, right, bottom] }) => `slot ${slot}: ${left},${top} to ${right},${bottom}`)
        .join("; ");
    case "line":
      return `dump line ${traffic.number}`;
    case "garbage":
      return `discarded bytes: ${traffic.bytes.length}`;
  }
}

function hexOf({ type, bytes }: Traffic): string {
  if (type !== "packet" && type !== "line" && type !== "garbage") return "";
  const hex = Array.from(bytes.subarray(0, MAX_SHOWN_BYTES), (byte) => byte.toString(16).padStart(2, "0")).join(" ");
  return bytes.length > MAX_SHOWN_BYTES ? `${hex} …` : hex;
}

// One count for all cameras, so that a workbench's place in the log stays valid when a deploy replaces its camera.
let lastNumber = Date.now();

type Log = { lines: LogLine[]; attention: Attention };
const logs = new WeakMap<Camera, Log>();

function listen(camera: Camera, lines: LogLine[]): () => void {
  const add = (traffic: Traffic): void => {
    const { type } = traffic;
    const from = type === "command" ? "host" : "camera";
    lines.push({ number: ++lastNumber, time: Date.now(), from, type, text: describe(traffic), hex: hexOf(traffic) });
    if (lines.length > MAX_LOG_LINES) lines.shift();
  };
  camera.on("traffic", add);
  return () => camera.off("traffic", add);
}

/** Of a camera's last 1000 messages. They are noted only while someone keeps asking for them. */
export function linesAfter(camera: Camera, number: number): LogLine[] {
  const log: Log = logs.get(camera) ?? { lines: [], attention: new Attention(() => listen(camera, log.lines)) };
  logs.set(camera, log);
  log.attention.renew();
  return log.lines.filter((line) => line.number > number);
}
