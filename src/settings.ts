import type { Point } from "./base/points";
import { type Fields, fromJsonText, isUnset, readChoice, readNumber, readText } from "./base/validate";
import { ABILITIES, type Abilities } from "./core/camera/abilities";
import type { TrackingMode } from "./core/camera/camera";
import { DEFAULT_LAG } from "./core/camera/packet-objects";
import { ColorSet } from "./core/colors/color-set";
import { BAUD_RATE } from "./core/protocol/messages";
import { readSensorSettings, type SensorSettings } from "./core/protocol/registers";
import { projectionOf, readFloor } from "./core/tracking/floor";
import { DEFAULT_FIELD_OF_VIEW, type Optics } from "./core/tracking/locate";
import type { Color } from "./vision/color/color";
import type { Marker } from "./vision/color/markers";

/** What a virtual camera looks at, as in an avrcam-virtual node. With no `source`, that is the built-in scene. */
export interface SourceSettings {
  source?: "scene" | "device" | "url" | "file";
  /** A camera's name or path, or "rpicam:0". With none, the first one found. */
  device?: string;
  captureSize?: string;
  frameRate?: number | string;
  /** http, https, rtsp or rtsps. */
  url?: string;
  user?: string;
  password?: string;
  pollInterval?: number | string;
  verifyCertificate?: boolean;
  file?: string;
  timeout?: number | string;
  rotate?: 0 | 90 | 180 | 270;
  mirror?: boolean;
  maxWidth?: number | string;
  minArea?: number | string;
  staleAfter?: number | string;
}

/** Every setting has a default, and numbers may be given as text. */
export interface CameraSettings extends SourceSettings {
  /** Names the camera in errors. */
  name?: string;
  connection?: "virtual" | "serial" | "tcp" | "replay";
  /** Serial: the port, such as /dev/ttyUSB0 or COM3. */
  path?: string;
  baudRate?: number | string;
  /** TCP: a raw serial bridge such as ser2net. */
  host?: string;
  port?: number | string;
  /** Virtual: report what an AVRcam would, or use every pixel, which is the default with a `source`. */
  engine?: "firmware" | "precise";
  /** Virtual, with no `source`: false gives no picture instead of the built-in scene. */
  scene?: boolean;
  /** Virtual firmware engine: answer with the real firmware's delays and hazards. */
  faithful?: boolean;
  /** Replay: a file's path, or the name of a recording in `recordingsFolder`. */
  recording?: string;
  recordingsFolder?: string;
  /** Replay: false unless set. A video file: true. */
  loop?: boolean;
  speed?: number | string;
  /** Up to 8. With none, a real camera keeps its stored map, and a virtual one tracks red, green and blue. */
  colors?: readonly Color[];
  /** Up to 32, each of 2 to 4 of the colors. */
  markers?: readonly Marker[];
  sensor?: SensorSettings;
  /** Serial and TCP: only listen. */
  passive?: boolean;
  /** An NXTCam's mode, sent on connecting. Unset, a camera that calls itself NXT is set to objects. */
  mode?: TrackingMode;
  /** Pixels taken off the firmware's x. */
  lag?: number | string;
}

/** A reader for each setting that needs one. The config node's form validates with the same ones. */
export const readSetting = {
  path: (value: unknown): string => readText(value, "path", "a serial port such as /dev/ttyUSB0 or COM3"),
  baudRate: (value: unknown): number =>
    readNumber(value, "baudRate", { min: 300, max: 4_000_000, integer: true }, BAUD_RATE),
  host: (value: unknown): string => readText(value, "host", "the name or address of a serial bridge"),
  port: (value: unknown): number => readNumber(value, "port", { min: 1, max: 65535, integer: true }),
  recording: (value: unknown): string => readText(value, "recording", "a recording's name or a file's path"),
  speed: (value: unknown): number => readNumber(value, "speed", { min: 0.01, max: 1000 }, 1),
  mode: (value: unknown): TrackingMode | undefined =>
    isUnset(value) ? undefined : readChoice<TrackingMode>(value, "mode", ["objects", "lines"]),
  lag: (value: unknown): number => readNumber(value, "lag", { min: 0, max: 20, integer: true }, DEFAULT_LAG),
  fieldOfView: (value: unknown): number =>
    readNumber(value, "fieldOfView", { min: 1, max: 179 }, DEFAULT_FIELD_OF_VIEW),
  colors: (value: unknown): ColorSet => ColorSet.read(isUnset(value) ? [] : fromJsonText(value, "colors")),
  sensor: (value: unknown): SensorSettings => (isUnset(value) ? {} : readSensorSettings(value)),
};

/** A serial port's path, or a bridge as `host:port`. */
export function connectionTo(place: string): CameraSettings {
  const [, host, port] = /^(?:tcp:\/\/)?\[?([^/\\]+?)\]?:(\d+)$/.exec(place) ?? [];
  return host ? { connection: "tcp", host, port: readSetting.port(port) } : { connection: "serial", path: place };
}

export interface OpticsSettings {
  /** Degrees across the picture. */
  fieldOfView?: number;
  /** Four spots as fractions of the picture, and where each lies on a flat surface. */
  floor?: readonly { picture: Point; place: Point }[];
}

export function readOptics(fields: Fields): Optics {
  const floor = readFloor(fields.floor);
  return { fieldOfView: readSetting.fieldOfView(fields.fieldOfView), toFloor: floor && projectionOf(floor, "picture") };
}

/** What a camera with these settings will be able to do, for the editor, where it may not run yet. */
export function abilitiesOf({ connection, engine, passive }: Fields): Abilities {
  if (connection === "replay") return ABILITIES.replay;
  if (connection === "serial" || connection === "tcp") return passive === true ? ABILITIES.passive : ABILITIES.real;
  return engine === "precise" ? ABILITIES.precise : ABILITIES.firmware;
}
