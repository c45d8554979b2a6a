import { type Box, contains, scaled } from "../../../base/geometry";
import type { Point } from "../../../base/points";
import { readOr } from "../../../base/validate";
import { atOnce, type Work } from "../../../base/work";
import { DEMO_SOURCE } from "../../../core/camera/camera";
import { engineOf } from "../../../core/camera/engines";
import type { ShownFrame } from "../../../core/overlay/layout";
import { SENSOR } from "../../../core/protocol/messages";
import { type Explainer, explainerOf } from "../../../vision/analysis/explain";
import { withMarkers } from "../../../vision/analysis/find-markers";
import { takes } from "../../../vision/color/classifier";
import type { Color } from "../../../vision/color/color";
import { isStarter } from "../../../vision/color/starters";
import { mergeNearby } from "../../../vision/objects/merge";
import { bayerPicture, mosaicOf } from "../../../vision/pixels/bayer";
import { type Picture, pixelAt } from "../../../vision/pixels/picture";
import type { SentPicture } from "../../api";
import type { ChosenCamera } from "../chosen-camera";
import { followersOf, markersOf } from "../flow/camera-nodes";
import { text } from "../kit/text";
import { lightUp } from "./light-up";
import { Picker } from "./picker";
import { canvasOf, decodeSent, type Shown } from "./pictures";
import { type Layers, Stage, USUAL_WEBCAM } from "./stage";

export interface ScreenEvents {
  onPick(picture: Picture, region: Box, isShiftHeld: boolean): void;
  onReject(picture: Picture, point: Point): void;
  onMove(): void;
}

const FLASH_MS = 1200;

/** Remembers one result, for as long as its inputs stay the same. */
function memo<T>(): (inputs: readonly unknown[], make: () => T) => T {
  let last: { inputs: readonly unknown[]; result: T } | undefined;
  return (inputs, make) => {
    if (!last?.inputs.every((input, index) => input === inputs[index])) last = { inputs, result: make() };
    return last.result;
  };
}

/** What the workbench looks at: the live picture or a still, with its objects. */
export class Screen {
  readonly stage = new Stage();
  /** The colors as they are being edited. */
  colors: readonly Color[] = [];
  /** A snapshot, a file or a frozen picture, which is shown in place of the live one. */
  still: Shown | undefined;
  /** Stands in while the camera is not deployed. */
  preview: Shown | undefined;
  /** Takes the next click, in place of a lesson in color. */
  nextPick: ((picture: Picture, region: Box) => unknown) | undefined;
  places: Pick<Layers, "zones" | "spots"> = {};
  showsMask = false;
  showsBayer = false;
  private live: Shown | undefined;
  private liveTag = "";
  private flashEndsAt = 0;
  private marked: { box: Box | undefined; until: number } = { box: undefined, until: 0 };
  private readonly picker: Picker;
  private readonly painted = memo<HTMLCanvasElement>();
  private readonly examined = memo<ShownFrame | undefined>();
  private readonly explained = memo<Explainer | undefined>();

  constructor(
    private readonly camera: ChosenCamera,
    events: ScreenEvents,
  ) {
    this.picker = new Picker(this.stage.canvas, {
      size: () => this.shown?.picture,
      onMove: events.onMove,
      onPick: (region, isShiftHeld) => this.shown && events.onPick(this.shown.picture, region, isShiftHeld),
      onReject: (point) => this.shown && events.onReject(this.shown.picture, point),
    });
    Object.assign(this.stage.canvas, { role: "application", ariaLabel: text("view.picture") });
  }

  get shown(): Shown | undefined {
    return this.still ?? this.preview ?? this.live;
  }

  /** The objects that are drawn. */
  get frame(): ShownFrame | undefined {
    const { colors, camera } = this;
    const own = this.still ?? this.preview;
    if (!own) return camera.live?.frame;
    if (own.seen?.colors === JSON.stringify(colors)) return own.seen.frame;
    // Undefined for colors that the camera would refuse, which the color editor explains.
    const examine = (): ShownFrame | undefined => readOr(() => atOnce(frameIn(own.picture, colors, camera)), undefined);
    return this.examined([own, JSON.stringify(colors), camera.node?.markers], examine);
  }

  /** The tag of the live picture that it has. Undefined while it needs none. */
  get wantedAfter(): string | undefined {
    return this.still || this.picker.isDragging ? undefined : this.liveTag;
  }

  /** The pixel under the pointer, in the messages' pixels. */
  get readout(): string {
    const [{ picture, scale = 1 } = {}, at] = [this.shown, this.picker.at];
    if (!picture || !at || at.x >= picture.width || at.y >= picture.height) return "";
    const [red, green, blue] = picture.data.subarray((at.y * picture.width + at.x) * picture.channels);
    const [x, y] = [at.x, at.y].map((value) => Math.floor((value + 0.5) * scale));
    return [this.reasonAt(picture, at.x, at.y), `x ${x}, y ${y}: R ${red}, G ${green}, B ${blue}`]
      .filter(Boolean)
      .join(" · ");
  }

  /** As it is shown, without boxes. */
  get plainPicture(): Picture | undefined {
    const { shown } = this;
    return shown && this.showsBayer ? bayerPicture(shown.mosaic ?? mosaicOf(shown.picture)) : shown?.picture;
  }

  async receive(sent: SentPicture | undefined): Promise<void> {
    const { live } = this.camera;
    // An old picture would pass for what the camera sees now.
    if (live?.status.hasPicture === false) [this.live, this.liveTag] = [undefined, ""];
    else if (sent && !this.picker.isDragging)
      [this.live, this.liveTag] = [await this.decode(sent, live?.snapshotAge).catch(() => undefined), sent.tag];
  }

  /** `age` is in milliseconds, for a picture that the camera does not follow with another. */
  async decode(sent: SentPicture, age: number | undefined): Promise<Shown> {
    const isDemo = this.camera.live?.status.source === DEMO_SOURCE;
    return { ...(await decodeSent(sent)), isDemo, takenAt: age === undefined ? undefined : performance.now() - age };
  }

  reset(): void {
    this.live = this.still = this.preview = this.nextPick = undefined;
    this.liveTag = "";
    this.showsBayer = false;
  }

  /** Gives the next click or drag to `onPick`, in place of a lesson in color. Returns what takes that back. */
  askForPick(onPick: (picture: Picture, region: Box) => unknown): () => void {
    this.nextPick = onPick;
    this.reveal();
    return () => {
      this.nextPick = undefined;
    };
  }

  reveal(): void {
    this.stage.element.scrollIntoView({ block: "nearest" });
  }

  /** Lights up the colors' pixels for a moment. */
  flash(): void {
    this.flashEndsAt = performance.now() + FLASH_MS;
  }

  /** Outlines what a click has taken, for a moment. */
  mark(box: Box | undefined): void {
    this.marked = { box, until: performance.now() + FLASH_MS };
  }

  draw(): void {
    const { shown, colors } = this;
    const { node, live, isFollowed, abilities } = this.camera;
    // The starter colors' boxes would only hide a lamp or a line.
    const isUnwanted = isFollowed && !abilities.protocol && followersOf(node!).length === 0 && colors.every(isStarter);
    const frame = isUnwanted ? undefined : this.frame;
    const isLit = this.showsMask || performance.now() < this.flashEndsAt;
    const paint = (): HTMLCanvasElement =>
      canvasOf(isLit ? lightUp(this.plainPicture!, shown!.picture, colors) : this.plainPicture!);
    this.stage.show({
      size: abilities.protocol ? SENSOR : USUAL_WEBCAM,
      picture: shown && this.painted([shown, this.showsBayer, isLit && JSON.stringify(colors)], paint),
      ...this.places,
      isLive: abilities.pictures === "live",
      lines: this.still ? [] : live?.lines,
      frame,
      colors: this.still || !live ? colors : live.colors,
      selection: this.picker.selection ?? (performance.now() < this.marked.until ? this.marked.box : undefined),
    });
  }

  /** Why what is at a pixel counts, or why not. */
  private reasonAt(picture: Picture, x: number, y: number): string {
    const { colors, frame, camera } = this;
    if (!colors.some(({ look }) => look) || this.nextPick) return "";
    const scale = picture.width / (frame?.width ?? picture.width);
    const object = frame?.objects.findLast((each) => contains(each, x / scale, y / scale));
    const explain = (): Explainer | undefined => readOr(() => atOnce(explainerOf(picture, colors)), undefined);
    const explainer = camera.abilities.hueColors
      ? this.explained([picture, JSON.stringify(colors)], explain)
      : undefined;
    const found = explainer?.(x, y, object && scaled(object, scale, 0));
    const [name, match] = [object?.color ?? found?.color, object ? (object.match ?? 1) : found?.match];
    const inRange = colors.find((color) => takes(color, ...pixelAt(picture, x, y)));
    if (!name) return inRange ? text("why.speck", { name: inRange.name }) : text("why.outside");
    const verdict = text(object ? "why.counts" : "why.missed", { name, match: Math.round(100 * match!) });
    return found?.objection ? `${verdict}: ${text(`why.${found.objection}`)}` : verdict;
  }
}

/** What the camera would find in a picture. */
export function* frameIn(picture: Picture, colors: readonly Color[], camera: ChosenCamera): Work<ShownFrame> {
  const analysis = yield* engineOf(camera.abilities).analyze(picture, colors);
  const { objects, measure } = withMarkers(analysis, markersOf(camera.node), colors);
  return { width: picture.width, height: picture.height, objects: mergeNearby(objects, measure) };
}
