import type { Box } from "../../base/geometry";
import type { Color } from "../../vision/color/color";
import type { Marker } from "../../vision/color/markers";
import type { FrameObject } from "../../vision/objects/object";
import type { Mosaic } from "../../vision/pixels/bayer";
import type { Picture } from "../../vision/pixels/picture";
import type { Taught } from "../../vision/teaching/teach";
import type { Message } from "../protocol/messages";
import type { RegisterWrite, SensorSettings, SensorSwitch } from "../protocol/registers";
import type { Abilities } from "./abilities";
import type { Frame, FrameContext } from "./frame";
import type { PictureWatcher, Scene } from "./scene";

export type CameraState =
  | "connecting"
  /** Answering, and not tracking. */
  | "ready"
  | "tracking"
  | "snapshot"
  /** A passive camera whose link is open. */
  | "listening"
  /** The link is open, and the camera is silent. */
  | "no-answer"
  /** The link is down, and is being tried again. */
  | "offline"
  /** The link was given up on request. */
  | "disconnected"
  | "closed";

export type TrackingMode = "objects" | "lines";

/** The `source` of a virtual camera that the workbench shows pictures to. */
export const BROWSER_SOURCE = "browser";
/** The `source` of one that looks at the built-in scene. */
export const DEMO_SOURCE = "scene";
/** The `source` of one that has nothing to look at. */
export const NO_SOURCE = "none";

export interface CameraStatus {
  state: CameraState;
  version: string | null;
  /** Why the camera is offline, gives no answer or has no picture. */
  problem: string | null;
  /** Something that works, but hardly as the user meant. */
  warning: string | null;
  /** Which warning that is, while there is one. */
  warningKind?: "twoSources" | "noColor" | "wrongColors" | "badMarker" | "tooFast";
  /** What a virtual camera looks at, and whether a picture of it counts as in view. Null on other cameras. */
  source: string | null;
  hasPicture: boolean | null;
  /** True between stopTracking and startTracking. */
  paused: boolean;
  objectsInView: number;
  framesPerSecond: number;
  frames: number;
  discardedBytes: number;
  retries: number;
  reconnects: number;
  droppedPictures: number;
}

export interface Snapshot {
  picture: Picture;
  /** The sensor's own data, where the picture was interpolated from it. */
  mosaic?: Mosaic;
  objects: FrameObject[];
}

export interface SnapshotOptions {
  /** Called with 0 … 1. */
  onProgress?: (fraction: number) => void;
}

/** What to teach. With no `region`, the object is at the center. */
export type LessonSettings = { name: string; region?: Box; add?: boolean } | { exclude: true; region?: Box };

export interface RawReply {
  reply: "ACK";
  version?: string;
}

export type Traffic = { bytes: Uint8Array } & ({ type: "command"; text: string } | Message);

export interface CameraEvents {
  /** While tracking. A frame with no objects follows when the last one goes, or when tracking ends. */
  frame: [frame: Frame, context: FrameContext];
  /** The state, the health, the pause or the number of objects in view has changed. */
  status: [];
  colors: [colors: readonly Color[]];
  /** A fault that the camera works around by itself. Each cause is told once an outage. */
  problem: [cause: Error];
  snapshot: [snapshot: Snapshot];
  traffic: [traffic: Traffic];
}

type CameraListener<E extends keyof CameraEvents> = (...values: CameraEvents[E]) => void;

/** Any source of frames and snapshots. What one kind cannot do, it rejects with the code UNSUPPORTED. */
export interface Camera {
  /** As last set. Empty while a real camera uses its stored map. */
  readonly colors: readonly Color[];
  /** Each is reported in place of its patches. A change is checked against the colors when those are next set. */
  markers: readonly Marker[];
  readonly abilities: Abilities;
  /** The same as `abilities.hueColors`. */
  readonly takesHueColors: boolean;
  readonly sensor: SensorSettings;
  /** The sensor settings that this camera can change. */
  readonly sensorSwitches: readonly SensorSwitch[];
  readonly scene: Scene;
  status(): CameraStatus;

  on<E extends keyof CameraEvents>(event: E, listener: CameraListener<E>): this;
  once<E extends keyof CameraEvents>(event: E, listener: CameraListener<E>): this;
  off<E extends keyof CameraEvents>(event: E, listener: CameraListener<E>): this;

  /** Shows the watcher each new picture, until the returned function is called. */
  watchPictures(watcher: PictureWatcher): () => void;
  /** Keeps the camera tracking until the returned function is called. */
  holdTracking(): () => void;
  /** Ends a pause. If nobody holds tracking, it also starts it. */
  startTracking(): Promise<void>;
  /** Pauses tracking for all holders. */
  stopTracking(): Promise<void>;
  snapshot(options?: SnapshotOptions): Promise<Snapshot>;
  /** Takes a list of colors, or the 48 numbers of a color map. */
  setColors(colors: readonly Color[] | ArrayLike<number>): Promise<void>;
  /** Learns a color from a new snapshot, and sets it. */
  teach(lesson: LessonSettings | string): Promise<Taught>;

  ping(): Promise<void>;
  version(): Promise<string>;
  reset(): Promise<void>;
  setSensor(settings: SensorSettings): Promise<void>;
  setRegisters(writes: readonly RegisterWrite[], force?: boolean): Promise<void>;
  setTrackingMode(mode: TrackingMode): Promise<void>;
  raw(line: string): Promise<RawReply>;

  /** Frees the port for another program. */
  disconnect(): Promise<void>;
  connect(): Promise<void>;
  /** Stops tracking, fails whatever is waiting and frees the port, for good. */
  close(): Promise<void>;
}
