import type { Box } from "../../base/geometry";
/** Left, top, right and bottom, inclusive. In the NXTCam's line mode, a line's two ends. */
export type Corners = readonly [number, number, number, number];

export interface FrameObject extends Box {
  /** The color's name. */
  color: string;
  /** The color's place on the camera, 1–8. */
  slot: number;
  /** The box's center, or from the precise engine the centroid. */
  cx: number;
  cy: number;
  /** The box's area, or from the precise engine the pixel count. */
  area: number;
  /** From a packet: left, top, right and bottom as sent. */
  raw?: Corners;
  /** From an NXTCam in line mode: the line's two ends. */
  line?: { x1: number; y1: number; x2: number; y2: number };
  /** From the precise engine: degrees of the long axis, above -90 and up to 90, counterclockwise from level. */
  angle?: number;
  /** From the precise engine: area divided by the box's area. */
  fill?: number;
}
