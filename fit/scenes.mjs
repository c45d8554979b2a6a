// Draws objects over a set's photos. Public sets have few pale or tiny objects, few that touch or are cut by
// the edge, and no drawn ones.
import sharp from "sharp";
import { clamp } from "../dist/src/base/geometry.js";
import { rgbOf, wrapHue } from "../dist/src/vision/pixels/hsv.js";
import { pictureOf } from "./sets.mjs";

const FRAMES = 8;
const SIZES = [
  [176, 144],
  [320, 240],
  [480, 360],
  [640, 480],
];
const DISK = Array.from({ length: 32 }, (_, at) => [Math.cos((at * Math.PI) / 16), Math.sin((at * Math.PI) / 16)]);
const box = (length) =>
  [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([x, y]) => [0.85 * x * length, 0.85 * y]);
const SHAPES = [
  DISK,
  DISK,
  DISK,
  DISK,
  box(1),
  box(1),
  box(1.4),
  box(2.5),
  [
    [0, -1.5],
    [0.9, 1],
    [-0.9, 1],
  ],
];
// Saturation and value, from and to: vivid, pale, dark, and gray.
const VIVID = [60, 100, 55, 100];
const TONES = [VIVID, VIVID, VIVID, [22, 55, 60, 100], [22, 55, 60, 100], [50, 95, 22, 55], [0, 8, 5, 100]];

const css = ([hue, saturation, value], light = 1) =>
  `rgb(${rgbOf(wrapHue(hue), saturation, value).map((each) => Math.min(255, Math.round(each * light)))})`;

function toneOf(random, hue = random.between(0, 360)) {
  const [palest, strongest, darkest, brightest] = random.oneOf(TONES);
  return [hue, random.between(palest, strongest), random.between(darkest, brightest)];
}

/** What the frames of one scene have in common. */
function stageOf(random) {
  const [width, height] = random.oneOf(SIZES);
  const [isDrawn, hasPlates] = [random.chance(0.2), random.chance(0.25)];
  const tone = toneOf(random);
  return {
    ...{ width, height, isDrawn, hasPlates, tone },
    shape: random.oneOf(SHAPES),
    radius: hasPlates ? random.scale(4, 10) : random.scale(3.5, width / 9),
    most: random.oneOf([1, 2, 5, 8, 20]),
    touch: hasPlates ? 0 : random.oneOf([0, 0.5, 0.9]),
    depth: random.oneOf([1.05, 1.3, 2, 4]),
    shading: isDrawn ? 0 : random.between(0, 0.65),
    blur: isDrawn ? 0 : random.between(0.4, 1.3),
    hasCarpet: random.chance(0.2),
    mark: random.oneOf([undefined, undefined, "white", css([tone[0], tone[1] / 2, 100]), css(toneOf(random))]),
    ground:
      isDrawn || random.chance(0.4)
        ? random.oneOf([
            [tone[0], 4, (tone[2] + random.between(35, 65)) % 100],
            toneOf(random, tone[0] + random.between(50, 310)),
          ])
        : undefined,
  };
}

function drawFrame(random, stage) {
  const { width, height, shape, shading, mark } = stage;
  const [parts, boxes, spots] = [[], [], []];
  const draw = (outline, { x, y, radius }, tone, turn, smear = 0) => {
    const [cos, sin, light] = [radius * Math.cos(turn), radius * Math.sin(turn), random.scale(0.7, 1.25)];
    const points = outline.map(([u, v]) => [x + u * cos - v * sin, y + u * sin + v * cos]);
    const stops = [light * (1 + shading / 3), light * (1 - shading)].map(
      (each, at) => `<stop offset="${at}" stop-color="${css(tone, each)}"/>`,
    );
    parts.push(
      `<radialGradient id="g${parts.length}" cx=".4" cy=".35" r=".7">${stops.join("")}</radialGradient><polygon points="${points.join(" ")}" fill="url(#g${parts.length})" ${smear ? `filter="url(#f${parts.length})"` : ""}/>` +
        (smear
          ? `<filter id="f${parts.length}" x="-1" y="-1" width="3" height="3" color-interpolation-filters="sRGB"><feGaussianBlur stdDeviation="${smear} 0.3"/></filter>`
          : ""),
    );
    const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
    // People draw a box around all of the blur.
    const [across, down] = [stage.blur + smear / 2, stage.blur];
    const [left, top] = [Math.max(0, Math.min(...xs) - across), Math.max(0, Math.min(...ys) - down)];
    return {
      x: left,
      y: top,
      width: Math.min(width, Math.max(...xs) + across) - left,
      height: Math.min(height, Math.max(...ys) + down) - top,
    };
  };
  const otherTone = () => toneOf(random, stage.tone[0] + random.between(50, 310));
  const anywhere = (radius) => ({
    x: random.between(0, width),
    y: random.between(0, height),
    radius,
  });
  const onEdge = (radius) => {
    const depth = radius * random.between(-0.6, 0.2);
    const sides = [{ x: depth }, { x: width - depth }, { y: depth }, { y: height - depth }];
    return { ...anywhere(radius), ...random.oneOf(sides) };
  };
  const beside = ({ x, y, radius }, turn, radii) => ({
    x: x + radii * radius * Math.cos(turn),
    y: y + radii * radius * Math.sin(turn),
    radius,
  });
  const radius = clamp(stage.radius * random.scale(1 / stage.depth, stage.depth), 3, width / (stage.hasCarpet ? 8 : 4));
  const [hue, saturation, value] = stage.tone;
  // A carpet of the objects' color, and one of their kind in the next color.
  const carpet = stage.hasCarpet ? Math.round(width / 6) : 0;
  if (carpet) parts.push(`<rect width="${carpet}" height="100%" fill="${css([hue, saturation, 0.8 * value])}"/>`);
  if (saturation > 40)
    draw(shape, anywhere(radius), [hue + random.oneOf([-1, 1]) * random.between(22, 50), saturation, value], 0);
  for (let count = 0; count < 2; count++)
    draw(random.oneOf(SHAPES), anywhere(radius * random.scale(0.5, 2)), otherTone(), random.between(0, 7));
  for (let tries = Math.ceil(random.between(0, stage.most)); tries > 0; tries--) {
    const touches = shape === DISK && spots.length > 0 && random.chance(stage.touch);
    const spot = touches
      ? beside(random.oneOf(spots), random.between(0, 7), random.between(1.6, 2.15))
      : (random.chance(0.2) ? onEdge : anywhere)(radius * random.scale(0.9, 1.1));
    const isCrowded = spots.some(({ x, y }) => Math.hypot(x - spot.x, y - spot.y) < radius * (touches ? 1.55 : 5));
    const isOut = Math.min(spot.x, spot.y, width - spot.x, height - spot.y) < -0.65 * radius;
    if (isCrowded || isOut || (carpet && spot.x < carpet + 2 * radius)) continue;
    const turn = stage.isDrawn ? 0 : random.between(0, 7);
    if (stage.hasPlates) {
      draw(box(1), { ...beside(spot, turn, 0.9), radius: 2.6 * radius }, [0, 0, 10], turn);
      draw(shape, beside(spot, turn + Math.PI / 2, 1.9), otherTone(), turn);
    }
    const smear = stage.blur > 0 && random.chance(0.15) ? radius * random.between(0.2, 0.7) : 0;
    spots.push(spot);
    boxes.push(
      draw(shape, spot, [hue + random.between(-4, 4), saturation * random.between(0.85, 1), value], turn, smear),
    );
    const { x, y } = beside(spot, random.between(0, 7), random.between(0, 0.5));
    if (mark) parts.push(`<circle cx="${x}" cy="${y}" r="${radius * random.between(0.1, 0.3)}" fill="${mark}"/>`);
    const wire = `M${x - 3 * radius} ${y}h${6 * radius}`;
    if (random.chance(0.07))
      parts.push(
        `<path d="${wire}" stroke="${css(otherTone())}" stroke-width="${radius * random.between(0.08, 0.3)}"/>`,
      );
  }
  const ground = stage.ground ? `<rect width="100%" height="100%" fill="${css(stage.ground)}"/>` : "";
  const edges = stage.isDrawn ? "crispEdges" : "auto";
  return {
    boxes,
    svg: `<svg width="${width}" height="${height}" shape-rendering="${edges}">${ground}${parts.join("")}</svg>`,
  };
}

const imageOf = ({ data, ...raw }) => sharp(data, { raw });

/** A set of frames with one kind of object, as a camera would show it in changing light. */
export async function sceneOver(photos, random) {
  const stage = stageOf(random);
  const shown = [];
  while (shown.length < FRAMES) {
    const { boxes, svg } = drawFrame(random, stage);
    if (boxes.length === 0) continue;
    const photo = imageOf(random.oneOf(photos).picture).resize(stage.width, stage.height, { fit: "fill" });
    const drawn = await pictureOf(imageOf(await pictureOf(photo)).composite([{ input: Buffer.from(svg) }]));
    const light = random.scale(0.6, 1.5);
    const lit = imageOf(drawn).linear(
      [0, 1, 2].map(() => light * random.scale(0.94, 1.06)),
      [0, 0, 0],
    );
    const filmed = stage.isDrawn
      ? lit
      : sharp(
          await lit
            .blur(stage.blur)
            .jpeg({ quality: Math.round(random.between(55, 92)) })
            .toBuffer(),
        );
    shown.push({ boxes, picture: await pictureOf(filmed) });
  }
  return { shown, empty: [] };
}
