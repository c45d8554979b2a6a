import type { CameraStatus } from "../core/camera/camera";
import { BROWSER_SOURCE } from "../core/camera/camera";
import type { AreaState, LineState } from "../core/zones/messages";

/** Each thing that a status can say, with its light. The keys are those of the locale file's `status`. */
export const LIGHTS = {
  connecting: { fill: "yellow", shape: "ring" },
  ready: { fill: "green", shape: "ring" },
  // A camera that is only listened to is as silent when it is dead as when it sees nothing.
  listening: { fill: "blue", shape: "ring" },
  inView: { fill: "green", shape: "dot" },
  nothingInView: { fill: "green", shape: "ring" },
  paused: { fill: "grey", shape: "ring" },
  stopped: { fill: "grey", shape: "ring" },
  snapshot: { fill: "blue", shape: "ring" },
  progress: { fill: "blue", shape: "dot" },
  dropped: { fill: "yellow", shape: "dot" },
  "no-answer": { fill: "red", shape: "dot" },
  offline: { fill: "red", shape: "ring" },
  disconnected: { fill: "grey", shape: "ring" },
  closed: { fill: "grey", shape: "ring" },
  noCamera: { fill: "red", shape: "ring" },
  badSettings: { fill: "red", shape: "ring" },
  badPicture: { fill: "red", shape: "dot" },
  noPicture: { fill: "red", shape: "ring" },
  awaitingPicture: { fill: "yellow", shape: "ring" },
  twoSources: { fill: "yellow", shape: "dot" },
  unknownColor: { fill: "yellow", shape: "ring" },
  // Never green: what the flow gets is not what its own camera sees.
  browser: { fill: "blue", shape: "dot" },
  occupied: { fill: "green", shape: "dot" },
  empty: { fill: "green", shape: "ring" },
  unknown: { fill: "yellow", shape: "ring" },
  crossed: { fill: "green", shape: "dot" },
} as const;

/** What a status says, and the numbers that its text holds. */
export interface Line {
  key: keyof typeof LIGHTS;
  number?: number;
  second?: number;
}

export function lineOf({ state, paused, objectsInView, hasPicture, problem, warning, source }: CameraStatus): Line {
  const isWorking = state === "ready" || state === "tracking";
  if (isWorking && hasPicture === false) return { key: problem ? "noPicture" : "awaitingPicture" };
  if (isWorking && source === BROWSER_SOURCE && !paused) return { key: "browser", number: objectsInView };
  if (isWorking && warning) return { key: "twoSources" };
  if (objectsInView > 0) return { key: "inView", number: objectsInView };
  if (state === "tracking") return { key: "nothingInView" };
  return { key: paused && state === "ready" ? "paused" : state };
}

export function lineOfZone(state: AreaState | LineState): Line {
  if ("forward" in state) return { key: "crossed", number: state.forward, second: state.backward };
  if (state.count === null) return { key: "unknown" };
  return state.count > 0 ? { key: "occupied", number: state.count } : { key: "empty" };
}
