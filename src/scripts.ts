// What flows have, for scripts. Each answers at once, and throws if an argument is wrong.

import { readSize, type Size } from "./base/geometry";
import { readChoice, readFields, readList, readNumber, refuseUnknownFields } from "./base/validate";
import { atOnce } from "./base/work";
import type { LessonSettings } from "./core/camera/camera";
import type { Frame, FrameContext } from "./core/camera/frame";
import { learn, readTeaching } from "./core/camera/lessons";
import { ColorSet } from "./core/colors/color-set";
import type { Line } from "./core/lines/line";
import { LineFollower } from "./core/lines/line-follower";
import { type LineSettings, readLineSettings } from "./core/lines/settings";
import type { TrackedObject } from "./core/tracking/locate";
import { Lookout, type TrackEvent, type TrackedFrame } from "./core/tracking/lookout";
import { readTrackSettings, type TrackSettings } from "./core/tracking/settings";
import { type OpticsSettings, readOptics } from "./settings";
import { PRECISE_ENGINE } from "./vision/analysis/precise-engine";
import type { Color } from "./vision/color/color";
import { readPixels } from "./vision/formats/payload";
import { findLine as findTape } from "./vision/lines/find-lines";
import { likeliestFirst } from "./vision/objects/match";
import { type FrameObject, readObject } from "./vision/objects/object";
import type { Picture } from "./vision/pixels/picture";
import { DEFAULT_MIN_AREA, MAX_BLOBS } from "./vision/scanner/blob-scanner";
import type { Taught } from "./vision/teaching/teach";

/** Rows from the top, as RGB or RGBA bytes. A canvas's ImageData fits. */
export interface Pixels extends Size {
  data: Uint8Array | Uint8ClampedArray;
}

export interface BlobOptions {
  /** Smaller objects are dropped. 16 pixels by default. */
  minArea?: number;
  /** Only this many are kept, the largest. 256 by default; Infinity keeps all. */
  maxObjects?: number;
  /** "best" puts the likeliest first, by match and size. "largest" by default. */
  sort?: "largest" | "best";
}

const pictureOf = (pixels: Pixels): Picture => readPixels(readFields(pixels, "The picture", "{width, height, data}"));

/** The precise engine: the 8-connected objects of up to 8 colors, largest first. */
export function findBlobs(pixels: Pixels, colors: readonly Color[], options: BlobOptions = {}): FrameObject[] {
  const picture = pictureOf(pixels);
  const { minArea, maxObjects, sort } = readFields(options, "The options", "{minArea: 16}");
  const limits = {
    minArea: readNumber(minArea, "minArea", { min: 0, max: 1e9 }, DEFAULT_MIN_AREA),
    maxObjects: readNumber(maxObjects, "maxObjects", { min: 1, max: Infinity }, MAX_BLOBS),
  };
  const isBestFirst = readChoice(sort, "sort", ["largest", "best"]) === "best";
  const { objects } = atOnce(PRECISE_ENGINE.analyze(picture, ColorSet.read(colors).colors, limits));
  return isBestFirst ? objects.sort(likeliestFirst) : objects;
}

/** Learns a color for the precise engine. The result's `colors` are the given ones with that color, for `findBlobs` or a camera. */
export function teach(pixels: Pixels, lesson: LessonSettings | string, colors: readonly Color[] = []): Taught {
  const task = { picture: pictureOf(pixels), teaching: readTeaching(lesson), colors: ColorSet.read(colors).colors };
  return atOnce(learn({ ...task, hueColors: true }));
}

export type LineOptions = Partial<Pick<LineSettings, "tape" | "turn" | "lookAhead">> & Pick<OpticsSettings, "floor">;

/** What a line node sees in one picture. */
export function findLine(pixels: Pixels, options: LineOptions = {}): Line | null {
  const [picture, fields] = [pictureOf(pixels), readFields(options, "The settings", '{tape: "dark"}')];
  const follower = new LineFollower(readLineSettings(fields), readOptics(fields).toFloor);
  follower.see(findTape(picture, follower.settings.tape), picture);
  return follower.shown?.line ?? null;
}

export type TrackerSettings = Partial<Omit<TrackSettings, "output" | "maxRate">> & OpticsSettings;

/** A track node's frame, with what its other outputs and settings would send. */
export interface TrackerResult extends TrackedFrame {
  target: TrackedObject | null;
  events: TrackEvent[];
}

export interface Tracker {
  /** With the `context` that a camera gives beside each frame, the ids are that camera's. `time` is in milliseconds. */
  update(frame: Omit<Frame, "frame" | "time"> & Partial<Frame>, context?: FrameContext): TrackerResult;
}

const SIDE = { min: 1, max: 65_535 };
const COUNT = { min: 0, max: Number.MAX_SAFE_INTEGER };

function readFrame(given: unknown, nextNumber: number): Frame {
  const fields = readFields(given, "The frame", "{width, height, objects}");
  const size = readSize(fields, SIDE);
  const objects = readList(fields.objects, "objects", "what findBlobs gives").map(readObject);
  const frame = readNumber(fields.frame, "frame", COUNT, nextNumber);
  return { frame, time: readNumber(fields.time, "time", COUNT, Date.now()), ...size, objects };
}

export function createTracker(settings: TrackerSettings = {}): Tracker {
  const fields = readFields(settings, "The settings", '{sort: "best"}');
  const { output: _output, maxRate: _maxRate, ...known } = readTrackSettings({});
  refuseUnknownFields(fields, [...Object.keys(known), "fieldOfView", "floor"], "The settings object");
  const lookout = new Lookout(readTrackSettings(fields), readOptics(fields));
  return {
    update(given, context): TrackerResult {
      const frame = readFrame(given, lookout.last.frame.frame + 1);
      const measure = frame.objects.some(({ raw }) => raw) ? "boxes" : "pixels";
      const plain: FrameContext = { measure, view: frame, seenAt: frame.time, colors: [] };
      const { toFrame, events } = lookout.see({ frame, context: context ?? plain });
      const tracked = toFrame();
      // With no camera to name the colors, there are only those that are seen or asked for.
      const isKnown = ([, count]: [string, number]): boolean =>
        count > 0 || !!context || lookout.settings.colors.length > 0;
      const counts = Object.fromEntries(Object.entries(tracked.counts).filter(isKnown));
      return { ...tracked, counts, target: tracked.objects[0] ?? null, events };
    },
  };
}
