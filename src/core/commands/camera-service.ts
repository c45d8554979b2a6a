import type { Camera } from "../camera/camera";
import type { Recorder } from "../recordings/recorder";
import type { Optics } from "../tracking/locate";
import type { Zone } from "../zones/zone";

/** A node that follows the camera, and how many messages it has sent. */
export interface Sender {
  id: string;
  messages: number;
}

/** A running camera and all that belongs to it: what its nodes, its commands and the workbench share. */
export interface CameraService {
  camera: Camera;
  optics: Optics;
  recorder: Recorder;
  zones: Set<Zone>;
  senders: Set<Sender>;
}
