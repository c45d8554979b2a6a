// What the admin routes answer, for the server and the workbench alike.

import type { Size } from "../base/geometry";
import type { Abilities } from "../core/camera/abilities";
import type { CameraStatus } from "../core/camera/camera";
import type { Frame, Framing } from "../core/camera/frame";
import type { Sender } from "../core/commands/camera-service";
import type { ShownLine } from "../core/lines/line";
import type { SensorSettings, SensorSwitch } from "../core/protocol/registers";
import type { RecordedFrame } from "../core/recordings/entry";
import type { RecordingStatus } from "../core/recordings/recorder";
import type { TrackedObject } from "../core/tracking/locate";
import type { ZoneView } from "../core/zones/messages";
import type { Color } from "../vision/color/color";

/** The most that a log holds, on the server and in the workbench. */
export const MAX_LOG_LINES = 1000;

export interface LogLine {
  /** Counts up. */
  number: number;
  time: number;
  from: "host" | "camera";
  type: string;
  text: string;
  /** Empty where `text` is the bytes themselves. */
  hex: string;
}

/** Its size is that of the camera's frames. The file may be smaller. */
export interface SentPicture extends Size {
  /** Changes with the picture. */
  tag: string;
  /** A PNG or JPEG file, as base64. */
  file: string;
  /** The sensor's own data where there is any, as base64. */
  mosaic?: string;
}

/** A deployed camera, and its config node in the editor. They differ for the instances of a subflow. */
export interface RunningCamera {
  id: string;
  editorId: string;
}

/** All that the workbench shows of a camera. */
export interface Live {
  status: CameraStatus;
  colors: readonly Color[];
  sensor: SensorSettings;
  sensorSwitches: readonly SensorSwitch[];
  abilities: Abilities;
  /** These two are `abilities.hueColors` and `abilities.protocol`, for programs that read the route. */
  takesHueColors: boolean;
  speaksProtocol: boolean;
  frame: Frame<TrackedObject> | undefined;
  /** How that frame came about. */
  framing: Framing | undefined;
  zones: ZoneView[];
  lines: ShownLine[];
  senders: Omit<Sender, "renameColors">[];
  /** Milliseconds since a real camera's picture was taken. */
  snapshotAge: number | undefined;
  /** Of a snapshot that a workbench asked for, 0 … 1. */
  progress: number | undefined;
  recording: RecordingStatus | undefined;
  recordingProblem: string | undefined;
  /** Only if asked for, and not the one that the workbench has. */
  picture: SentPicture | undefined;
  /** Only if asked for: the lines after the one named. */
  log: LogLine[];
}

export interface FeedAnswer {
  /** Another page has begun to show the camera pictures, so this one was not used. */
  takenOver?: true;
}

export interface TimedFrame extends RecordedFrame {
  ms: number;
}

/** A stretch of a recording: the frame that stands at the time asked for, and those up to `untilMs`. */
export interface RecordingPage {
  durationMs: number;
  untilMs: number;
  colors: readonly Color[];
  frames: TimedFrame[];
}
