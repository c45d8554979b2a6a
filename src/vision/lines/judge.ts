import type { Point } from "../../base/points";
import { bearingOf, lengthOf, type Polyline, stepFrom } from "../../base/polyline";
import { medianOf, quantileOf } from "../../base/statistics";
import type { Sides } from "./contrast";
import { isColored, type Tape } from "./tape";
import type { TapeMap } from "./tape-map";

/** What a cut across a line shows. */
interface Section {
  width: number;
  contrast: number;
  /** How much of that contrast is lost right at its blurrier edge. */
  sharpness: number;
  /** The picture's edge hides one side. */
  isCut: boolean;
}

// Each of these refuses more joints, shadows and walls as it gets stricter, and more worn or distant tape.
// In picture widths, and in widths of the taught tape.
const WIDTH = { least: 0.025, most: 0.42, leastOfTaught: 0.22, mostOfTaught: 2.2 };
const CONTRAST = { least: 0.45, ofTaught: 0.4 };
const LEAST_SHARPNESS = 0.4;
// What shows only one of its sides must be this many times as plain.
const IF_CUT = 1.4;
// In its own widths, and in picture heights.
const SHORTEST = { widths: 1.5, share: 0.2 };
// Little on a floor has a tape's color by chance, so one dash of it is enough.
const SHORTEST_IF_COLORED = { widths: 0.8, share: 0.08 };
// In cells, and as a share of the width: how far to each side of an edge it is compared. A shadow has no color, so a
// colored edge may be softer.
const BLUR = { cells: 1.2, share: 0.04, ifColored: 0.14 };
const SECTIONS = 12;

function sectionAt(map: TapeMap, point: Point, bearing: number): Section {
  const contrast = map.contrastAt(point);
  const sides = [bearing - 90, bearing + 90].map((across) => {
    let reach = 0;
    while (map.depthAt(stepFrom(point, across, reach + 1)) > 0) reach++;
    return { reach: reach + 0.5, at: (distance: number) => stepFrom(point, across, distance) };
  });
  const width = sides[0]!.reach + sides[1]!.reach;
  const blur = BLUR.cells + (isColored(map.tape) ? BLUR.ifColored : BLUR.share) * width;
  const steps = sides
    .filter(({ reach, at }) => map.holds(at(reach + 1)))
    .map(({ reach, at }) => map.likenessAt(at(Math.max(0, reach - blur))) - map.likenessAt(at(reach + blur)));
  return { width, contrast, sharpness: steps.length > 0 ? Math.min(...steps) / contrast : 0, isCut: steps.length < 2 };
}

/** Of its first stretch, since a line may run into a dark corner further on. */
export function sectionsOf(map: TapeMap, line: Polyline): Section[] {
  const onTape = line.slice(0, map.size.height).flatMap((point, index) => (map.depthAt(point) > 0 ? [index] : []));
  const bearingAt = (index: number): number =>
    bearingOf(line[Math.max(0, index - 3)]!, line[index + 3] ?? line.at(-1)!);
  return onTape
    .filter((_, rank) => rank % Math.ceil(onTape.length / SECTIONS) === 0)
    .map((index) => sectionAt(map, line[index]!, bearingAt(index)));
}

/** A shadow fades out, and so does the dark in a lens's corners. */
export function hasSharpEdges(sections: readonly Section[]): boolean {
  return medianOf(sections.map(({ sharpness, isCut }) => sharpness / (isCut ? IF_CUT : 1))) >= LEAST_SHARPNESS;
}

const leastContrastOf = (tape: Tape): number =>
  typeof tape === "object" ? CONTRAST.ofTaught * tape.contrast : CONTRAST.least;

/**
 * A quick look, which spares most patches the tracing. The search with one side comes second, so it takes only patches
 * at the picture's edge.
 */
export function mayBeTape(map: TapeMap, patch: readonly number[], sides: Sides): boolean {
  const contrasts = map.samplesOf(patch).map((point) => map.contrastAt(point));
  const isPlain = quantileOf(contrasts, 0.8) >= (sides === "one" ? IF_CUT : 1) * leastContrastOf(map.tape);
  return isPlain && (sides === "both" || patch.some((cell) => map.isOnEdge(map.pointOf(cell))));
}

/** The width of a line's near end, if it is tape: long, of a likely width and a plain color, and with sharp edges. */
export function widthIfTape(map: TapeMap, line: Polyline): number | undefined {
  const { tape } = map;
  const sections = sectionsOf(map, line);
  const shortest = isColored(tape) ? SHORTEST_IF_COLORED : SHORTEST;
  const widths = sections.map(({ width }) => width);
  const width = Math.max(medianOf(widths), medianOf(widths.slice(0, Math.max(3, widths.length / 3))));
  const isTaught = typeof tape === "object";
  const [least, most] = isTaught
    ? [WIDTH.leastOfTaught * tape.width, WIDTH.mostOfTaught * tape.width]
    : [WIDTH.least, WIDTH.most];
  const demand = medianOf(sections.map(({ isCut }) => Number(isCut))) ? IF_CUT : 1;
  const contrasts = sections.map(({ contrast }) => contrast);
  const isTape =
    width / map.size.width >= least &&
    quantileOf(widths, 0.3) <= most * map.size.width &&
    lengthOf(line) >= Math.max(shortest.widths * medianOf(widths), shortest.share * map.size.height) &&
    quantileOf(contrasts, 0.6) >= demand * leastContrastOf(tape) &&
    hasSharpEdges(sections);
  return isTape ? width : undefined;
}
