export { AvrcamError, type ErrorCode } from "./base/errors";
export type { Box, Range } from "./base/geometry";
export type {
  Camera,
  CameraEvents,
  CameraState,
  CameraStatus,
  LessonSettings,
  RawReply,
  Snapshot,
  SnapshotOptions,
  TrackingMode,
  Traffic,
} from "./core/camera/camera";
export type { Frame, FrameContext } from "./core/camera/frame";
export type { Line } from "./core/lines/line";
export type { RegisterWrite, SensorSettings } from "./core/protocol/registers";
export type { TrackedObject } from "./core/tracking/locate";
export type { TrackEvent, TrackedFrame } from "./core/tracking/lookout";
export { openCamera } from "./open-camera";
export * from "./scripts";
export type { CameraSettings } from "./settings";
export type { Color, HueColor, RgbColor } from "./vision/color/color";
export type { Marker } from "./vision/color/markers";
export type { FrameObject } from "./vision/objects/object";
export type { Picture } from "./vision/pixels/picture";
export type { Taught } from "./vision/teaching/teach";
