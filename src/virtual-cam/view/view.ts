import { inSlices } from "../../base/work";
import { BROWSER_SOURCE, type Camera, type CameraStatus, NO_SOURCE } from "../../core/camera/camera";
import type { SensorSettings, SensorSwitch } from "../../core/protocol/registers";
import { holdWorkers } from "../../core/workers/workers";
import { badPicture } from "../../vision/formats/formats";
import { copying, giveBack, holding, take } from "../../vision/pixels/pool";
import { Feed, type FeedHost, type FeedOptions } from "./feed";
import type { PictureSupply, Sighting, ViewOwner } from "./sighting";

/** For the few who show a camera pictures. Only a virtual one has a view. */
export type ShowableCamera = Camera & { readonly view?: View };

/** A source node, as far as its camera's health goes. One that cannot start is only a part of a feed. */
type SourceNode = Pick<Feed, "name" | "problem" | "close"> & Partial<Feed>;

type Warning = Partial<Pick<CameraStatus, "warning" | "warningKind">>;
type Health = Pick<CameraStatus, "source" | "hasPicture" | "problem" | "droppedPictures"> & Warning;

const NOTHING_TO_LOOK_AT =
  "This camera has nothing to look at. Choose a webcam, a network camera or a file for it in the workbench.";

const NO_COLOR =
  "The picture has lost its color, so no colored object can be found. Turn the camera's night mode off, and light the scene.";

/** The one owner of what a virtual camera looks at: its sources, their health, and the picture in view. */
export class View implements FeedHost {
  /** The last one, however old. Whoever needs its picture beyond this turn of the event loop must take it. */
  sighting: Sighting | undefined;
  droppedPictures = 0;

  private readonly nodes = new Set<SourceNode>();
  private readonly releaseWorkers = holdWorkers((loss) => {
    for (const node of [this.guest, ...this.nodes]) node?.noteLoss?.(loss);
  });
  private builtInScene: Feed | undefined;
  private allowsScene = true;
  /** No source is about to come. */
  private isSettled = false;
  private shownBy: Feed | undefined;
  /** A feed that stands in front of all others, and the picture that it hides. */
  private guest: Feed | undefined;
  private hidden: { feed: Feed; sighting: Sighting } | undefined;
  private hasLostColor = false;
  private isClosed = false;

  constructor(
    readonly owner: ViewOwner,
    public sensor: SensorSettings,
    readonly supply: PictureSupply = {},
  ) {}

  get health(): Health {
    const nodes = [...this.nodes];
    const hasPicture = this.shownBy !== undefined;
    const failure = (this.guest ?? nodes.find(({ problem }) => problem))?.problem?.message;
    const isSourceless = this.isSettled && nodes.length === 0 && !this.guest;
    return {
      source: this.guest ? BROWSER_SOURCE : ((this.shownBy ?? nodes[0])?.settings?.source ?? NO_SOURCE),
      hasPicture,
      problem: hasPicture ? null : (failure ?? (isSourceless ? NOTHING_TO_LOOK_AT : null)),
      ...this.warning,
      droppedPictures: this.droppedPictures,
    };
  }

  private get warning(): Warning {
    if (this.nodes.size > 1) {
      const names = Array.from(this.nodes, ({ name }) => `"${name}"`).join(" and ");
      const warning = `${names} show pictures to the same camera, so that they alternate. Remove one, or give each its own camera.`;
      return { warning, warningKind: "twoSources" };
    }
    if (this.shownBy && this.hasLostColor) return { warning: NO_COLOR, warningKind: "noColor" };
    const warning = this.shownBy?.colorWarning;
    return warning ? { warning, warningKind: "wrongColors" } : {};
  }

  /** What is in view, if that is a picture that no other will follow by itself. */
  get standing(): Sighting | undefined {
    return this.shownBy?.isStanding ? this.sighting : undefined;
  }

  get sensorSwitches(): readonly SensorSwitch[] {
    return [...this.nodes].flatMap(({ source }) => source?.sensorSwitches ?? []);
  }

  async setSensor(settings: SensorSettings): Promise<void> {
    for (const { source } of this.nodes) await source?.setSensor?.(settings);
    this.sensor = { ...this.sensor, ...settings };
  }

  /** Throws if a setting is wrong. */
  addFeed(options: FeedOptions): Feed {
    const feed = new Feed(this, options);
    this.add(feed);
    feed.start();
    return feed;
  }

  /** For a browser's pictures. The camera sees only these, until the feed is closed. */
  addGuest(): Feed {
    const { shownBy, sighting } = this;
    this.guest = new Feed(this, { name: "the browser", fields: { backlog: 1 } });
    if (shownBy) this.lose(shownBy);
    if (shownBy && sighting) take(sighting.picture);
    this.hidden = shownBy && sighting && { feed: shownBy, sighting };
    return this.guest;
  }

  /** Stands in for a source that cannot start, so that the camera tells why it is blind. Returns what removes it. */
  addBroken(name: string, problem: Error): () => Promise<void> {
    const node: SourceNode = { name, problem, close: async () => this.remove(node) };
    this.add(node);
    return node.close;
  }

  /** All sources have come. The scene waits for this: between two source nodes of a deploy, a robot would chase its ball. */
  settle(): void {
    this.isSettled = true;
    if (this.nodes.size > 0 || this.isClosed) return;
    if (!this.allowsScene) this.owner.onHealthChange();
    else this.builtInScene = this.addFeed({ name: "the built-in scene", fields: { source: "scene" } });
  }

  /** Whether it looks at the built-in scene while it has no source. */
  allowScene(isAllowed: boolean): void {
    this.allowsScene = isAllowed;
    if (!isAllowed) this.closeScene();
    else if (this.isSettled) this.settle();
  }

  /** Its picture is the caller's to keep. Rejects if there is nothing to take a snapshot of. */
  async latest(): Promise<Sighting> {
    if (!this.sighting) await Promise.all(Array.from(this.nodes, ({ current }) => current));
    if (this.sighting) {
      take(this.sighting.picture);
      return this.sighting;
    }
    const cause = this.health.problem ?? "Send one to its avrcam-virtual node first.";
    throw badPicture(`The virtual camera has had no picture yet. ${cause}`);
  }

  /** After a change of colors. Resolves with what is in view now, if the picture still is. */
  async examineAgain(): Promise<Sighting | undefined> {
    const before = this.sighting;
    const after = before && (await this.examine(before));
    if (after) giveBack(after.picture);
    if (!after || this.sighting !== before) return undefined;
    this.sighting = Object.assign(after, { view: before.view, picture: before.picture });
    return this.shownBy && this.sighting;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([this.guest, ...this.nodes].map((node) => node?.close()));
    await this.releaseWorkers();
  }

  private async examine({ picture, minArea }: Sighting): Promise<Sighting> {
    return this.owner.examine(await holding(picture, () => inSlices(copying(picture))), { minArea });
  }

  private closeScene(): void {
    void this.builtInScene?.close();
    this.builtInScene = undefined;
  }

  private add(node: SourceNode): void {
    this.closeScene();
    this.nodes.add(node);
    this.owner.onHealthChange();
  }

  remove(node: SourceNode): void {
    this.nodes.delete(node);
    const wasGuest = node === this.guest;
    // A source node closes in a deploy, which may bring another.
    if (!wasGuest && node !== this.builtInScene) this.isSettled = false;
    if (wasGuest) this.guest = undefined;
    if (wasGuest || (this.nodes.size === 0 && !this.guest)) this.sighting = this.supply.latest = undefined;
    this.lose(node);
    if (wasGuest) this.uncover().catch(this.owner.onProblem);
  }

  /** No other picture will follow one that stands, so it comes back into view. */
  private async uncover(): Promise<void> {
    const { hidden } = this;
    if (!hidden || this.isClosed || !(hidden.feed.isStanding || hidden.feed.settings.staleAfter === 0)) return;
    const sighting = await this.examine(hidden.sighting);
    if (this.hidden === hidden && !this.sighting)
      await this.show(hidden.feed, Object.assign(sighting, { view: hidden.sighting.view }), performance.now());
  }

  async show(feed: Feed, sighting: Sighting, seenAt: number): Promise<void> {
    if (this.guest && feed !== this.guest) {
      if (this.hidden) giveBack(this.hidden.sighting.picture);
      this.hidden = { feed, sighting };
      return;
    }
    if (!this.guest) this.hidden = undefined;
    const [wasBlind, hadLostColor] = [!this.shownBy, this.hasLostColor];
    this.hasLostColor = sighting.isMonochrome;
    if (this.sighting) giveBack(this.sighting.picture);
    this.shownBy = feed;
    this.sighting = sighting;
    this.supply.current = this.supply.latest = sighting.picture;
    const watched = this.owner.onSighting(sighting, seenAt);
    if (wasBlind || hadLostColor !== this.hasLostColor) this.owner.onHealthChange();
    await watched;
  }

  lose(node: SourceNode): void {
    if (this.hidden?.feed === node) this.hidden = undefined;
    if (this.shownBy === node) {
      this.shownBy = this.supply.current = undefined;
      this.owner.onBlind();
    }
    this.owner.onHealthChange();
  }
}
