import { type Color, DEFAULT_COLORS } from "../../vision/color/color";
import type { Marker } from "../../vision/color/markers";
import { type Renames, renamesBetween } from "../../vision/color/names";
import { readColors } from "../../vision/color/read-colors";
import type { ChosenCamera } from "./chosen-camera";
import { markersOf, renameInFollowers, trackedColorsOf } from "./flow/camera-nodes";
import { FlowEdit } from "./flow/flow-edit";
import { post } from "./requests";

const MOST_STEPS = 50;
// Changes that follow each other this closely are one step, as those of a slider are. An AVRcam pauses for each step.
const SETTLE_MS = 400;

interface Change {
  colors: readonly Color[];
  markers?: readonly Marker[];
  scene?: boolean;
}

const areSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/**
 * The colors in the workbench. Each change goes to the running camera and into its config node, so that only a deploy
 * is left to do. Between changes, it follows the camera.
 */
export class ColorDraft {
  colors: readonly Color[] = [];
  private readonly steps: (readonly Color[])[] = [];
  /** It holds a change that the camera has not taken: one that waits, an unusable one, or one that is not allowed. */
  private isAhead = false;
  /** When the camera answered the last change. What it told before then is out of date. */
  private answeredAt = 0;
  /** The change that waits was taught on the user's own picture. */
  private retiresScene = false;
  private timer: number | undefined;
  private readonly waiting = new Map<string, Change>();
  private sending: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly camera: ChosenCamera,
    private readonly onFailure: (cause: unknown) => void,
  ) {}

  get canUndo(): boolean {
    return this.steps.length > 0;
  }

  /** Whether the next deploy of the config node would drop these colors. */
  get isUnsaved(): boolean {
    const { configuredColors, abilities } = this.camera;
    if (this.timer !== undefined || this.isNewsStale || !abilities.teaching) return false;
    if (!configuredColors) return this.canUndo;
    return (
      !areSame(this.colors, configuredColors) &&
      !(configuredColors.length === 0 && areSame(this.colors, DEFAULT_COLORS))
    );
  }

  follow(): void {
    if (this.isNewsStale) return;
    const { live, configuredColors, node } = this.camera;
    // An edit of the config node that waits for a deploy is newer than what runs.
    const wanted = !live || (node?.changed && configuredColors?.length) ? configuredColors : live.colors;
    if (areSame(this.colors, live?.colors) && this.timer === undefined) this.isAhead = false;
    if (!this.isAhead && wanted && !areSame(wanted, this.colors)) this.colors = wanted;
  }

  /** `isUsable` is false for colors that the camera would refuse. They are only shown. */
  change(colors: readonly Color[], { isUsable = true, mayGoOn = false, retiresScene = false } = {}): void {
    this.retiresScene ||= retiresScene;
    if (this.timer === undefined || !mayGoOn) this.steps.push(this.colors);
    if (this.steps.length > MOST_STEPS) this.steps.shift();
    this.set(colors, isUsable, mayGoOn ? SETTLE_MS : 0);
  }

  undo(isUsable: (colors: readonly Color[]) => boolean): void {
    const colors = this.steps.pop();
    if (colors) this.set(colors, isUsable(colors), 0);
  }

  /** Writes the colors into the config node, and new names into its nodes. Throws if its flow is locked. */
  save(settings: { scene?: false } = {}): void {
    const { id, node, configuredColors = [], live } = this.camera;
    if (!node || (areSame(this.colors, configuredColors) && (settings.scene ?? node.scene) === node.scene)) return;
    const before = trackedColorsOf(node);
    const edit = new FlowEdit().set(node, { colors: this.colors, ...settings });
    renameInFollowers(edit, node, renamesBetween(before, this.colors)).commit(() => {
      const colors = trackedColorsOf(node);
      if (id === this.camera.id) {
        this.isAhead = false;
        this.colors = colors;
      }
      // After the editor's own undo or redo, the running camera goes back too.
      const isRunning = id === this.camera.id ? this.camera.live : live;
      if (isRunning && colors.length > 0) this.send(id, { colors, scene: node.scene !== false });
    });
  }

  /** Writes them into the config node, and tells the running camera. Throws if its flow is locked. */
  setMarkers(markers: readonly Marker[], renames: Renames = new Map()): void {
    const { id, node } = this.camera;
    if (!node) return;
    const tell = (): void => {
      const { camera, colors } = this;
      if (id === camera.id && camera.takesCommands && camera.abilities.teaching && colors.length > 0)
        this.send(id, { colors, markers: markersOf(node) });
    };
    renameInFollowers(new FlowEdit().set(node, { markers }), node, renames).commit(tell);
    tell();
  }

  /** Before another camera is chosen. */
  reset(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.colors = [];
    this.steps.length = 0;
    this.isAhead = this.retiresScene = false;
  }

  private get isNewsStale(): boolean {
    return this.camera.askedAt < this.answeredAt;
  }

  private set(colors: readonly Color[], isUsable: boolean, delay: number): void {
    this.colors = colors;
    this.isAhead = true;
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => {
      this.timer = undefined;
      if (isUsable) this.apply().catch(this.onFailure);
    }, delay);
  }

  private async apply(): Promise<void> {
    const { camera } = this;
    const colors = readColors(this.colors);
    this.colors = colors;
    const settings = this.retiresScene && camera.abilities.pictures === "live" ? { scene: false as const } : {};
    this.retiresScene = false;
    // With no colors a real camera keeps its stored ones, which an empty list would wipe.
    if (camera.takesCommands && camera.abilities.teaching && (colors.length > 0 || !camera.abilities.port)) {
      this.send(camera.id, { colors, ...settings });
      this.isAhead = false;
    }
    // Colors that come from an environment variable stay so.
    if (camera.mayEditNode && camera.configuredColors) this.save(settings);
    else if (camera.mayEditNode && "scene" in settings && camera.node?.scene !== false) camera.keep(settings);
    if (!camera.live) this.isAhead = false;
  }

  /** One request at a time. Of those that wait, only the last is sent: an AVRcam pauses for each. */
  private send(id: string, change: Change): void {
    this.waiting.set(id, { ...this.waiting.get(id), ...change });
    this.answeredAt = Infinity;
    this.sending = this.sending
      .then(() => {
        const latest = this.waiting.get(id);
        this.waiting.delete(id);
        return latest && post(["cameras", id, "colors"], latest);
      })
      .catch(this.onFailure)
      .finally(() => {
        if (this.waiting.size === 0) this.answeredAt = performance.now();
      });
  }
}
