import { round } from "../../base/geometry";
import { takes } from "../color/classifier";
import type { Color } from "../color/color";
import type { Look, Traits } from "../color/look";
import { type Gauge, gaugeOf } from "../pixels/tone";
import type { FrameObject } from "./object";
import type { Piece } from "./piece";

/** An object that matches less may only be in the color's range, as an orange one is in that of red. */
export const SURE_MATCH = 0.7;

/** How much each trait usually differs between two sights of one object. Size and stretch are logarithms. */
const USUAL = { color: 1.2, size: 1.4, stretch: 0.5, solidity: 0.25, contrast: 0.25 };
const COLOR_WEIGHT = 1.5;
// Light changes more from picture to picture than across one object.
const LIGHT_LEEWAY = 1.5;
// What size and stretch count for where the picture's edge hides part of the object.
const CUT_WEIGHT = 0.3;
// Keeps an object that is as near to both examples from being doubted for a trifle.
const DOUBT_SLACK = 0.5;

// Higher puts a large object before a smaller one that matches better.
const SIZE_PREFERENCE = 0.25;

/** It grows slowly, since objects turn, recede and are half hidden: no one trait rules an object out. */
const costOf = (steps: number): number => Math.log1p(steps * steps);

/** More than the example had is no fault. */
const lackOf = (own: number | undefined, wanted: number | undefined): number =>
  own === undefined || wanted === undefined ? 0 : Math.max(0, wanted - own);

function distanceFrom(example: Traits): (traits: Traits) => number {
  const gauge = example.pixel && gaugeOf(example.pixel, LIGHT_LEEWAY);
  return ({ size, stretch, pixel, solidity, contrast, isCut }) => {
    const growth = Math.log(size / example.size);
    const isSmallerOneCut = growth > 0 ? example.isCut : isCut;
    return (
      COLOR_WEIGHT * costOf(gauge && pixel ? gauge(...pixel) / USUAL.color : 0) +
      costOf(((isSmallerOneCut ? CUT_WEIGHT : 1) * growth) / USUAL.size) +
      costOf(((isCut || example.isCut ? CUT_WEIGHT : 1) * Math.log(stretch / example.stretch)) / USUAL.stretch) +
      costOf(lackOf(solidity, example.solidity) / USUAL.solidity) +
      costOf(lackOf(contrast, example.contrast) / USUAL.contrast)
    );
  };
}

export interface Matcher {
  /** 0–1: how near an object is to one that was taught, and less if it is nearer to one that is not meant. */
  matchOf(traits: Traits): number;
  /** Whether a piece matches that well. Most that do not are told by their shape, which costs far less. */
  reaches(piece: Piece, least: number): boolean;
  /** From the nearest of the taught objects' colors. */
  colorDistance: Gauge;
}

const matchers = new WeakMap<Look, Matcher>();

function makeMatcher({ like, unlike }: Look): Matcher {
  const [toLike, toUnlike] = [like.map(distanceFrom), unlike.map(distanceFrom)];
  const gauges = like.flatMap(({ pixel }) => (pixel ? [gaugeOf(pixel, LIGHT_LEEWAY)] : []));
  const nearest = (distances: typeof toLike, traits: Traits, most = Number.POSITIVE_INFINITY): number =>
    distances.reduce((least, distance) => Math.min(least, distance(traits)), most);
  const matchOf = (traits: Traits): number => {
    const near = nearest(toLike, traits);
    return round((Math.exp(-near / 2) * (nearest(toUnlike, traits, near) + DOUBT_SLACK)) / (near + DOUBT_SLACK), 3);
  };
  return {
    matchOf,
    reaches: (piece, least) =>
      round(Math.exp(-nearest(toLike, piece.shape()) / 2), 3) >= least && matchOf(piece.traits()) >= least,
    colorDistance: (red, green, blue) => Math.min(...gauges.map((gauge) => gauge(red, green, blue))),
  };
}

export function matcherOf(look: Look): Matcher {
  if (!matchers.has(look)) matchers.set(look, makeMatcher(look));
  return matchers.get(look)!;
}

/** Higher for the object that is likelier the one that is meant. Among objects with no match, that is the largest. */
export function likelihoodOf({ match = 1, area }: Pick<FrameObject, "match" | "area">): number {
  return match * area ** SIZE_PREFERENCE;
}

export function likeliestFirst(a: FrameObject, b: FrameObject): number {
  return likelihoodOf(b) - likelihoodOf(a);
}

/** A color's look, unless its range has since been moved off all that it was taught from. */
export function lookOf(color: Color): Look | undefined {
  return color.look?.like.some(({ pixel }) => !pixel || takes(color, ...pixel)) ? color.look : undefined;
}
