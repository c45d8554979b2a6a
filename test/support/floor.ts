import { distanceTo } from "../../src/base/polyline";
import { disk, scene } from "./shapes";

const SIZE = { width: 160, height: 120 };
// For a lens that is 62° wide.
const FOCAL = 133;
/** In millimeters above the floor and ahead of the wheels, and in degrees down. */
const USUAL_MOUNT = { above: 130, ahead: 20, tilt: 54 };
const TAPE_WIDTH = 19;
const CELL = 2;
const HALF = 700;

const noiseAt = (x, y) => ((((x * 73856093) ^ (y * 19349663)) >>> 7) % 100) / 50 - 1;

/** A floor with tape along some lines, in millimeters from its middle. Gives what a robot sees there. */
export function floorWith(lines, { tape = [30, 30, 32], floor = [205, 195, 180], grain = 0.08, shade = () => 1 } = {}) {
  const isTape = new Uint8Array(4 * HALF * HALF);
  const cellOf = (x, y) => (Math.round(y / CELL) + HALF) * 2 * HALF + Math.round(x / CELL) + HALF;
  for (const edge of lines.flatMap((line) => line.slice(1).map((to, index) => [line[index], to]))) {
    const [[left, right], [low, high]] = [0, 1].map((axis) => edge.map((point) => point[axis]).sort((a, b) => a - b));
    for (let y = low - 12; y < high + 12; y += 1)
      for (let x = left - 12; x < right + 12; x += 1)
        if (distanceTo(edge, [x, y]) < TAPE_WIDTH / 2 - 1) isTape[cellOf(x, y)] = 1;
  }
  return ({ x, y, heading, mount: { above, ahead, tilt } = USUAL_MOUNT }) => {
    const [{ width, height }, focal, pitch] = [SIZE, FOCAL, (tilt * Math.PI) / 180];
    let noise = Math.round(1e4 * (x + y + heading));
    const [data, cos, sin] = [new Uint8ClampedArray(3 * width * height), Math.cos(heading), Math.sin(heading)];
    for (let row = 0, at = 0; row < height; row++) {
      const down = (row - height / 2) / focal;
      const reach = above / (Math.sin(pitch) + down * Math.cos(pitch));
      const forward = ahead + reach * (Math.cos(pitch) - down * Math.sin(pitch));
      for (let column = 0; column < width; column++) {
        const right = (reach * (column - width / 2)) / focal;
        const floorX = x + forward * cos + right * sin;
        const floorY = y + forward * sin - right * cos;
        const color = isTape[cellOf(floorX, floorY)] ? tape : floor;
        const light = shade(floorX, floorY) * (1 + grain * noiseAt(floorX >> 1, floorY >> 1));
        noise = (Math.imul(noise, 1664525) + 1013904223) | 0;
        for (let channel = 0; channel < 3; channel++) data[at++] = light * color[channel] + (noise >> 29);
      }
    }
    return { width, height, channels: 3, data: new Uint8Array(data.buffer) };
  };
}

/** What a camera at `eye` sees of a red ball of 65 mm, with its `heading` and `pitch` in radians. It is 50° wide. */
export function viewOfBall(ball, eye, heading, pitch = 0) {
  const [east, north, up] = ball.map((value, axis) => value - eye[axis]);
  const [level, right] = [
    east * Math.cos(heading) + north * Math.sin(heading),
    east * Math.sin(heading) - north * Math.cos(heading),
  ];
  const [depth, down] = [
    level * Math.cos(pitch) + up * Math.sin(pitch),
    level * Math.sin(pitch) - up * Math.cos(pitch),
  ];
  const [x, y, radius] = [right, down, 32.5].map((length) => Math.round((343 * length) / depth));
  return depth > 40 ? scene(disk(160 + x, 120 + y, radius, [220, 30, 30])) : scene();
}
