import type { Fields } from "../../base/validate";
import type { Renames } from "../../vision/color/names";
import type { Camera } from "../camera/camera";
import type { LineFollower } from "../lines/line-follower";
import type { Recorder } from "../recordings/recorder";
import type { Spot } from "../states/spot";
import type { Optics } from "../tracking/locate";
import type { Zone } from "../zones/zone";

/** A node that follows the camera, and what it has sent. */
export interface Sender {
  id: string;
  messages: number;
  /** From its last message: the first object, or a zone's state. */
  sample: Fields | null;
  renameColors(renames: Renames): void;
}

/** A running camera and all that belongs to it: what its nodes, its commands and the workbench share. */
export interface CameraService {
  camera: Camera;
  optics: Optics;
  recorder: Recorder;
  zones: Set<Zone>;
  lineFollowers: Set<LineFollower>;
  spots: Set<Spot>;
  senders: Set<Sender>;
}
