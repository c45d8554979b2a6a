import type { Camera } from "../../core/camera/camera";
import type { View } from "../view/view";

/** A camera that can be shown pictures. */
export interface VirtualCamera extends Camera {
  readonly view: View;
}

export function isVirtual(camera: Camera): camera is VirtualCamera {
  return camera.abilities.pictures === "live";
}
