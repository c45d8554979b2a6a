export { AvrcamError, type ErrorCode } from "./base/errors";
export type { Box, Range } from "./base/geometry";
export type {
  Camera,
  CameraEvents,
  CameraState,
  CameraStatus,
  RawReply,
  Snapshot,
  SnapshotOptions,
  TrackingMode,
  Traffic,
} from "./core/camera/camera";
export type { Frame } from "./core/camera/frame";
export type { RegisterWrite, SensorSettings } from "./core/protocol/registers";
export { type BlobOptions, findBlobs, type Pixels } from "./find-blobs";
export { openCamera } from "./open-camera";
export type { CameraSettings } from "./settings";
export type { Color, HueColor, RgbColor } from "./vision/color/color";
export type { Marker } from "./vision/color/markers";
export type { FrameObject } from "./vision/objects/object";
export type { Picture } from "./vision/pixels/picture";
