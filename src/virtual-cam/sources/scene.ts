import { once } from "node:events";
import type { Size } from "../../base/geometry";
import { blankPicture, fillBox, type Picture, type Rgb } from "../../vision/pixels/picture";
import type { OpenSource } from "./source";

interface Shape {
  paint: Rgb;
  isRound: boolean;
  /** In picture widths. */
  radius: number;
  /** The center at a time in seconds, in picture widths and heights. */
  path(seconds: number): readonly [x: number, y: number];
}

export const FRAMES_PER_SECOND = 30;

const TURN = 2 * Math.PI;
const HORIZON = 0.52;

/** Goes from beyond one side to beyond the other, again and again. */
const crossing = (seconds: number, period: number): number => ((seconds / period) % 1) * 1.5 - 0.25;

// Each has its own lane. The green and blue ones leave and return, and no default color takes the yellow one.
const SHAPES: readonly Shape[] = [
  { paint: [236, 200, 40], isRound: true, radius: 0.06, path: () => [0.84, 0.12] },
  {
    paint: [232, 44, 40],
    isRound: true,
    radius: 0.085,
    path: (seconds) => [0.5 + 0.36 * Math.sin((TURN * seconds) / 7), 0.36 + 0.05 * Math.sin((TURN * seconds) / 2.3)],
  },
  { paint: [48, 200, 72], isRound: false, radius: 0.058, path: (seconds) => [crossing(seconds + 2, 9), 0.65] },
  { paint: [40, 80, 228], isRound: true, radius: 0.062, path: (seconds) => [1 - crossing(seconds + 3, 12), 0.86] },
];

function paintBackdrop(size: Size): Picture {
  const backdrop = blankPicture(size);
  for (let y = 0; y < size.height; y++) {
    const depth = y / size.height;
    const gray = depth < HORIZON ? 52 + 30 * depth : 60 + 60 * depth;
    fillBox(backdrop, { x: 0, y, width: size.width, height: 1 }, [gray, gray + 4, gray + 10]);
  }
  return backdrop;
}

function paintShape(picture: Picture, { paint, isRound, radius: share, path }: Shape, seconds: number): void {
  const radius = share * picture.width;
  const [x, y] = path(seconds);
  const [centerX, centerY] = [x * picture.width, y * picture.height];
  for (let row = Math.ceil(centerY - radius); row < centerY + radius; row++) {
    const down = (row - centerY) / radius;
    const halfWidth = isRound ? radius * Math.sqrt(1 - down * down) : radius;
    const light = 0.88 - 0.12 * down;
    const span = { x: Math.round(centerX - halfWidth), y: row, width: Math.round(2 * halfWidth), height: 1 };
    fillBox(picture, span, [paint[0] * light, paint[1] * light, paint[2] * light]);
  }
}

/** The built-in scene of moving colored shapes, lit from above. */
export const openScene: OpenSource = (_fields, { sceneSize, sendsImages }) => ({
  async run(deliver, signal): Promise<void> {
    const startedAt = performance.now();
    const backdrop = paintBackdrop(sceneSize);
    const newCanvas = (): Picture => ({ ...backdrop, data: Buffer.allocUnsafe(backdrop.data.length) });
    // A feed copies raw pixels as it takes them, so one canvas will do unless a flow gets it too.
    const canvas = sendsImages ? undefined : newCanvas();
    const show = (): void => {
      const picture = canvas ?? newCanvas();
      picture.data.set(backdrop.data);
      const seconds = (performance.now() - startedAt) / 1000;
      for (const shape of SHAPES) paintShape(picture, shape, seconds);
      void deliver(picture);
    };
    const timer = setInterval(show, 1000 / FRAMES_PER_SECOND);
    show();
    await once(signal, "abort");
    clearInterval(timer);
  },
});
