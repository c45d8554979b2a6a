import type { Box } from "../base/geometry";
import { cornersOf } from "../base/points";
import { BROWSER_SOURCE, type CameraStatus, DEMO_SOURCE } from "../core/camera/camera";
import type { ShownZone } from "../core/overlay/layout";
import type { Verdict } from "../core/states/timeline";
import type { ZoneView } from "../core/zones/messages";

/** Each thing that a status can say, with its light. The keys are those of the locale file's `status`. */
const LIGHTS = {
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
  badMarker: { fill: "yellow", shape: "ring" },
  noColor: { fill: "yellow", shape: "ring" },
  wrongColors: { fill: "yellow", shape: "dot" },
  unknownColor: { fill: "yellow", shape: "ring" },
  occupied: { fill: "green", shape: "dot" },
  empty: { fill: "green", shape: "ring" },
  unknown: { fill: "yellow", shape: "ring" },
  crossed: { fill: "green", shape: "dot" },
  tooFast: { fill: "yellow", shape: "dot" },
  state: { fill: "green", shape: "dot" },
  untaught: { fill: "yellow", shape: "ring" },
  onLine: { fill: "green", shape: "dot" },
  atJunction: { fill: "green", shape: "dot" },
  noLine: { fill: "yellow", shape: "ring" },
  watching: { fill: "green", shape: "dot" },
  unwatched: { fill: "green", shape: "ring" },
} as const;

/** What a status says, and the numbers that its text holds. */
export interface StatusText {
  key: keyof typeof LIGHTS;
  number?: number;
  second?: number;
  /** A user's name, which stands in place of the words. */
  name?: string;
}

type Light = (typeof LIGHTS)[StatusText["key"]];

/** Looks a key of the locale file's `status` up. */
export type Translate = (key: string, values: { number: number; second: number }) => string;

const AT_WORK = ["ready", "listening", "inView", "nothingInView", "snapshot", "paused"];
/** Sources that are not the user's own camera. */
const STAND_INS: Record<string, string> = { [BROWSER_SOURCE]: "browser", [DEMO_SOURCE]: "demo" };

function statusOfCamera(status: CameraStatus): StatusText {
  const { state, paused, objectsInView, hasPicture, problem, warningKind, source } = status;
  const isWorking = state === "ready" || state === "tracking";
  if (isWorking && hasPicture === false) return { key: problem ? "noPicture" : "awaitingPicture" };
  if (isWorking && warningKind && source !== BROWSER_SOURCE) return { key: warningKind };
  if (objectsInView > 0) return { key: "inView", number: objectsInView };
  // With a stand-in's name before it, "nothing in view" would be too long.
  if (state === "tracking") return { key: STAND_INS[source ?? ""] ? "inView" : "nothingInView" };
  return { key: paused && state === "ready" ? "paused" : state };
}

function wordsOf({ key, number = 0, second = 0, name }: StatusText, translate: Translate): string {
  return name ?? translate(key, { number, second });
}

/** A camera's state, or a node's own news while its camera works. */
export function lookOfStatus(
  camera: CameraStatus | undefined,
  own: StatusText | undefined,
  translate: Translate,
): { light: Light; text: string } | undefined {
  const state = camera && statusOfCamera(camera);
  const isAtWork = state && AT_WORK.includes(state.key);
  const said = state && !isAtWork ? state : (own ?? state);
  if (!said) return undefined;
  // A node's own good news must not turn the light green while its camera does not look.
  const isIdle = state && !["inView", "nothingInView"].includes(state.key);
  const light = LIGHTS[isIdle && LIGHTS[said.key].fill === "green" ? state.key : said.key];
  const standIn = isAtWork && STAND_INS[camera.source ?? ""];
  if (!standIn) return { light, text: wordsOf(said, translate) };
  // Never green: what the flow gets is not what its own camera sees.
  const text = `${translate(standIn, { number: 0, second: 0 })}: ${wordsOf(said, translate)}`;
  return { light: light.fill === "green" ? { ...light, fill: "blue" } : light, text };
}

export function ageInWords(ms: number, translate: Translate): string {
  const [key, unit] =
    ms < 120_000 ? ["secondsOld", 1000] : ms < 7_200_000 ? ["minutesOld", 60_000] : ["hoursOld", 3_600_000];
  return translate(key, { number: Math.max(0, Math.floor(ms / unit)), second: 0 });
}

export function shownZoneOf(zone: ZoneView, translate: Translate): ShownZone {
  const { shape, points } = zone;
  const label = `${zone.zone}: ${wordsOf(statusOfZone(zone), translate)}`;
  return { shape, points, label, isOccupied: "occupied" in zone && zone.occupied === true };
}

export function shownSpotOf(name: string, area: Box, { state, match }: Verdict, translate: Translate): ShownZone {
  const words =
    state === null ? wordsOf({ key: "unknown" }, translate) : `${state}${match ? ` ${Math.round(100 * match)}%` : ""}`;
  return { shape: "area", points: cornersOf(area), label: `${name}: ${words}`, isOccupied: state !== null };
}

export function statusOfZone(state: ZoneView): StatusText {
  if ("forward" in state)
    return { key: state.isTooFast ? "tooFast" : "crossed", number: state.forward, second: state.backward };
  if (state.count === null) return { key: "unknown" };
  return state.count > 0 ? { key: "occupied", number: state.count } : { key: "empty" };
}
