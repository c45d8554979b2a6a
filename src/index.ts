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
export type { Frame, FrameObject } from "./core/camera/frame";
export type { Color, HueColor, Range, RgbColor } from "./core/color/color";
export { AvrcamError, type ErrorCode } from "./core/errors";
export type { Box } from "./core/geometry";
export type { Picture } from "./core/picture/picture";
export type { RegisterWrite, SensorSettings } from "./core/protocol/registers";
export { openCamera } from "./open-camera";
export type { CameraSettings } from "./settings";
export { type BlobOptions, findBlobs, type Pixels } from "./virtual-cam/engines/precise/find-blobs";
