import { areaOf, centerOf, scaled } from "../../base/geometry";
import type { Engine } from "../../vision/analysis/analysis";
import { judgeBoxes } from "../../vision/analysis/judge-boxes";
import { PRECISE_ENGINE } from "../../vision/analysis/precise-engine";
import { fitInto, fittedSize } from "../../vision/pixels/picture";
import { ColorSet } from "../colors/color-set";
import { mapFromColors } from "../protocol/color-map";
import { findFirmwareObjects } from "../protocol/firmware-engine";
import { SENSOR } from "../protocol/messages";
import type { Abilities } from "./abilities";
import { boxOf, DEFAULT_LAG } from "./packet-objects";

const FIRMWARE_ENGINE: Engine = {
  hueColors: false,
  *analyze(picture, colors) {
    const packet = findFirmwareObjects(fitInto(picture, SENSOR), mapFromColors(colors));
    yield;
    // The workbench also teaches from photos of any size, and wants boxes in their pixels.
    const scale = picture.width / fittedSize(picture, SENSOR).width;
    const [left, top] = [(scale * SENSOR.width - picture.width) / 2, (scale * SENSOR.height - picture.height) / 2];
    const colorSet = ColorSet.read(colors);
    const objects = packet.map((each) => {
      const object = boxOf(each, colorSet, DEFAULT_LAG);
      const corner = { x: Math.round(scale * object.x - left), y: Math.round(scale * object.y - top) };
      const box = { ...scaled(object, scale, 0), ...corner };
      return { ...object, ...box, ...centerOf(box), area: areaOf(box) };
    });
    return judgeBoxes(objects, { width: scale * SENSOR.width, height: scale * SENSOR.height }, colors);
  },
};

/** The engine that finds objects as a camera with these abilities does. */
export function engineOf({ hueColors }: Pick<Abilities, "hueColors">): Engine {
  return hueColors ? PRECISE_ENGINE : FIRMWARE_ENGINE;
}
