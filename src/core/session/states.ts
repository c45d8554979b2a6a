import type { CameraState } from "../camera/camera";

export type SessionEvent =
  | "connect"
  | "answered"
  | "configured"
  | "watching"
  | "trackingStarted"
  | "trackingStopped"
  | "dumpStarted"
  | "dumpEnded"
  | "silence"
  | "linkLost"
  | "disconnect"
  | "close";

type Transitions = Partial<Record<SessionEvent, CameraState>>;

const WHILE_RUNNING: Transitions = {
  silence: "no-answer",
  linkLost: "offline",
  disconnect: "disconnected",
  close: "closed",
};

// An outage keeps its state through every failed try, so that a node's status does not flicker.
const TRANSITIONS: Record<CameraState, Transitions> = {
  disconnected: { connect: "connecting", close: "closed" },
  connecting: { ...WHILE_RUNNING, configured: "ready", watching: "listening" },
  ready: { ...WHILE_RUNNING, trackingStarted: "tracking", dumpStarted: "snapshot", answered: "connecting" },
  tracking: { ...WHILE_RUNNING, trackingStopped: "ready", answered: "connecting" },
  snapshot: { ...WHILE_RUNNING, dumpEnded: "ready" },
  listening: WHILE_RUNNING,
  "no-answer": { ...WHILE_RUNNING, answered: "connecting" },
  offline: { ...WHILE_RUNNING, answered: "connecting", watching: "listening" },
  closed: {},
};

/** An event that a state does not list leaves it as it is. */
export function nextState(state: CameraState, event: SessionEvent): CameraState {
  return TRANSITIONS[state][event] ?? state;
}

/** Whether the camera is set up and takes commands. */
export function isServing(state: CameraState): boolean {
  return state === "ready" || state === "tracking" || state === "snapshot";
}
