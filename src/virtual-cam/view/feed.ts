import { once } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { Alarm } from "../../base/alarm";
import { AvrcamError, asError, codeOf } from "../../base/errors";
import { round, type Size } from "../../base/geometry";
import { keepTrying, Outage } from "../../base/keep-trying";
import type { Fields } from "../../base/validate";
import { notInService } from "../../core/camera/base-camera";
import type { Frame } from "../../core/camera/frame";
import type { SensorSettings } from "../../core/protocol/registers";
import { WorkerLoss } from "../../core/workers/workers";
import { readPayload } from "../../vision/formats/payload";
import { copyObject } from "../../vision/objects/object";
import type { Picture } from "../../vision/pixels/picture";
import { sidesAfter } from "../../vision/pixels/turn";
import { type FeedSettings, readFeedSettings } from "../sources/settings";
import type { Deliver, Delivery, Source } from "../sources/source";
import { SOURCES } from "../sources/sources";
import { type Shown, trim, type Waiting } from "./backlog";
import { Pace } from "./pace";
import type { Sighting, ViewOwner } from "./sighting";

export interface FeedOptions {
  /** Names the source to the user. */
  name: string;
  fields: Fields;
  credentials?: Fields;
  /** For each picture that a source delivers by itself. */
  onFrame?(frame: Frame, image: unknown): void;
  /** Whether anybody gets its `image`. */
  isHeard?(): boolean;
  /** Once an outage. Without it, the camera tells of it. */
  onProblem?(cause: Error): void;
}

/** What a feed needs of its view. */
export interface FeedHost {
  readonly owner: ViewOwner;
  readonly sensor: SensorSettings;
  droppedPictures: number;
  /** Resolves when all who watch the pictures have had their say. */
  show(feed: Feed, sighting: Sighting, seenAt: number): Promise<unknown>;
  lose(feed: Feed): void;
  remove(feed: Feed): void;
}

const LONGEST_PAUSE_MS = 2000;
// A stream has a damaged picture now and then. It is an outage only if no good one follows.
const BAD_PICTURE_GRACE_MS = 500;

const withBuffer = (image: Picture): Picture => ({ ...image, data: Buffer.from(image.data.buffer) });

/** One source's life: it runs it, tries it again, shows its pictures in order, and knows why there are none. */
export class Feed {
  readonly name: string;
  readonly settings: FeedSettings;
  /** Why it gives no picture. */
  problem: Error | undefined;
  /** The picture in view never goes stale. */
  isStanding = false;
  /** Why the colors of its pictures are off. */
  colorWarning: string | undefined;
  readonly source: Source;
  /** Resolves when the picture that is being decoded is in view, or has failed. */
  current: Promise<void> | undefined;

  private readonly limit: Partial<Size>;
  private readonly backlog: Waiting[] = [];
  private readonly pace: Pace;
  private readonly stopper = new AbortController();
  private readonly outage = new Outage(() => {}, LONGEST_PAUSE_MS);
  private readonly staleAlarm = new Alarm(() => this.goStale());
  private readonly graceAlarm = new Alarm(() => this.badPicture && this.fail(this.badPicture));
  private badPicture: Error | undefined;
  private hasToldOutage = false;
  private working: Promise<void> | undefined;
  private running: Promise<void> | undefined;
  private frames = 0;

  /** Throws if a setting is wrong. */
  constructor(
    private readonly host: FeedHost,
    private readonly options: FeedOptions,
  ) {
    const { fields, credentials = {} } = options;
    this.name = options.name;
    this.settings = readFeedSettings(fields);
    this.limit = sidesAfter(host.owner.pictureLimit(this.settings.maxWidth), this.settings);
    this.source = SOURCES[this.settings.source](fields, {
      credentials,
      sceneSize: host.owner.sceneSize,
      sendsImages: options.onFrame !== undefined,
      limit: this.limit,
      sensor: () => host.sensor,
      onWarning: this.tell,
    });
    this.pace = new Pace(this.settings.staleAfter, this.source.interval);
  }

  start(): void {
    if (this.source.run) this.running = keepTrying(() => this.attempt(), this.outage, this.stopper.signal);
    else this.expectPicture();
  }

  /** Resolves with the frame found in the picture, or with undefined if newer pictures pushed it out. */
  async push(payload: unknown): Promise<Frame | undefined> {
    return (await this.enqueue(payload, true))?.frame;
  }

  /** What was seen may be out of date by the time that a new worker has started. */
  noteLoss(loss: WorkerLoss): void {
    if (!this.isStanding) this.fail(loss);
  }

  /** Resolves when all that the source held is free. */
  async close(): Promise<void> {
    const { stopper } = this;
    if (!stopper.signal.aborted) {
      stopper.abort(notInService("closed"));
      this.staleAlarm.clear();
      this.graceAlarm.clear();
      for (const { reject } of this.backlog.splice(0)) reject(stopper.signal.reason);
      this.host.remove(this);
    }
    await this.running;
  }

  private enqueue(payload: unknown, wantsFrame: boolean, delivery: Delivery = {}): Promise<Shown | undefined> {
    return new Promise<Shown | undefined>((resolve, reject) => {
      this.stopper.signal.throwIfAborted();
      if (payload instanceof AvrcamError) throw payload;
      const source = readPayload(payload);
      this.backlog.push({ ...delivery, source, seenAt: performance.now(), wantsFrame, resolve, reject });
      this.working ??= this.work();
      // A live source's older pictures would only add delay.
      this.host.droppedPictures += trim(this.backlog, this.source.run ? 1 : this.settings.backlog);
    }).catch((thrown: unknown) => {
      this.badPicture = asError(thrown);
      if (codeOf(thrown) === "BAD_PICTURE") this.host.droppedPictures++;
      throw thrown;
    });
  }

  private frameOf({ picture: { width, height }, objects }: Sighting): Frame {
    return { frame: ++this.frames, time: Date.now(), width, height, objects: objects.map(copyObject) };
  }

  private async attempt(): Promise<void> {
    const { signal } = this.stopper;
    const failure = await this.source.run?.(this.deliver, signal).catch(asError);
    // A picture that is still being decoded must not come back into view afterward.
    await this.working;
    if (signal.aborted) return;
    // A video that was to play once has not failed, so its end is neither logged nor tried again.
    this.hasToldOutage ||= !failure;
    const ended = `The video of "${this.name}" has ended. To loop it, tick "Play a video again at its end".`;
    this.fail(failure || new AvrcamError("NOT_CONNECTED", ended));
    if (!failure) await once(signal, "abort");
  }

  private readonly tell = (cause: Error): void => (this.options.onProblem ?? this.host.owner.onProblem)(cause);

  private readonly deliver: Deliver = (image, delivery) =>
    this.enqueue(image, this.options.onFrame !== undefined, delivery)
      .then(
        (shown) => shown && this.options.onFrame?.(shown.frame, shown.image ? withBuffer(shown.image) : image),
        () => {
          if (!this.graceAlarm.isSet && !this.stopper.signal.aborted) this.graceAlarm.set(BAD_PICTURE_GRACE_MS);
        },
      )
      .catch((thrown: unknown) => this.tell(asError(thrown)));

  private async work(): Promise<void> {
    while (this.backlog.length > 0) {
      this.current = this.showNext();
      await this.current;
    }
    this.working = undefined;
  }

  private async showNext(): Promise<void> {
    // After a busy spell, a live source hands over all that it has held up, of which only the last is wanted.
    if (this.source.run) await nextTurn();
    const next = this.backlog.shift();
    if (next) await this.show(next).then(next.resolve, next.reject);
  }

  private async show(waiting: Waiting): Promise<Shown | undefined> {
    const { source, seenAt, wantsFrame, isStanding = false, colorWarning } = waiting;
    const { minArea, rotate, mirror } = this.settings;
    const search = { limit: this.limit, turn: { rotate, mirror }, minArea, wantsImage: this.options.isHeard?.() };
    const sighting = await this.host.owner.examine(source, search).catch((thrown: unknown) => {
      // No other picture will follow one that stands.
      if (isStanding && thrown instanceof WorkerLoss) return this.host.owner.examine(source, search);
      throw thrown;
    });
    this.stopper.signal.throwIfAborted();
    this.problem = this.badPicture = undefined;
    this.hasToldOutage = false;
    this.outage.end();
    this.graceAlarm.clear();
    this.isStanding = isStanding;
    this.colorWarning = colorWarning;
    this.pace.notePicture(seenAt);
    this.expectPicture();
    // While the picture is still ours: the firmware engine looks for objects only when they are asked for.
    const shown = wantsFrame ? { frame: this.frameOf(sighting), image: sighting.image } : undefined;
    await this.host.show(this, sighting, seenAt);
    return shown;
  }

  private expectPicture(): void {
    const { staleAfter } = this.pace;
    if (staleAfter > 0 && !this.isStanding) this.staleAlarm.set(staleAfter);
    else this.staleAlarm.clear();
  }

  // Not logged: a flow that sends one photo now and then has not failed.
  private goStale(): void {
    const seconds = round(this.pace.staleAfter / 1000, 1);
    const cure = this.source.run ? "Check the camera." : "Check the node or program that sends them.";
    this.problem =
      this.badPicture ??
      new AvrcamError("NOT_CONNECTED", `No picture has come to "${this.name}" for ${seconds} s. ${cure}`);
    this.host.lose(this);
  }

  private fail(cause: Error): void {
    if (this.stopper.signal.aborted) return;
    this.staleAlarm.clear();
    this.problem = cause;
    this.host.lose(this);
    if (!this.hasToldOutage) this.tell(cause);
    this.hasToldOutage = true;
  }
}
