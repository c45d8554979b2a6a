import { fromBase64 } from "../../base/base64";
import { fitsInto, fittedSize } from "../../vision/pixels/picture";
import type { FeedAnswer } from "../api";
import { type Media, openFile, openWebcam } from "./browser-media";
import { element } from "./kit/dom";
import { SteadyTimer } from "./kit/steady-timer";
import { text } from "./kit/text";
import { upload } from "./requests";
import { pictureOf, type Shown } from "./viewer/pictures";

export interface SourceEvents {
  /** It has started or stopped, or its camera has begun or ceased to take its pictures. */
  onChange(): void;
  onFailure(cause: string): void;
}

const ROOM = { width: 640, height: 1280 };
const INTERVALS_MS = { video: 50, photo: 300, refused: 300 };

/** This computer's camera, or a photo or a video, shown to a virtual camera for as long as the page is open. */
export class BrowserSource {
  /** The running camera that it feeds. */
  cameraId: string | undefined;
  /** False while that camera is not deployed. */
  isTaken = false;
  private media: Media | undefined;
  /** Counts starts and stops, so that a camera which is granted late is not left running. */
  private turn = 0;
  private sending: Promise<void> = Promise.resolve();
  private readonly canvas = element("canvas");
  private drawn: { moment: number; file?: Blob; shown?: Shown } | undefined;

  constructor(private readonly events: SourceEvents) {}

  /** Undefined while it shows nothing. */
  get name(): string | undefined {
    return this.media?.name;
  }

  /** For a camera that is not deployed yet, and so sends no picture back. */
  get preview(): Shown | undefined {
    if (this.media) this.draw(this.media);
    if (this.drawn) this.drawn.shown ??= { picture: pictureOf(this.canvas) };
    return this.drawn?.shown;
  }

  /** With no file, it is this computer's camera. */
  async start(cameraId: string, file?: File): Promise<void> {
    const turn = ++this.turn;
    const media = await (file ? openFile(file) : openWebcam());
    if (turn !== this.turn) return media.close();
    this.stop();
    Object.assign(this, { media, cameraId });
    this.sending = this.sending.then(() => this.send(media, cameraId));
    this.events.onChange();
  }

  stop(): void {
    this.turn++;
    this.media?.close();
    this.media = this.cameraId = this.drawn = undefined;
    this.isTaken = false;
    this.events.onChange();
  }

  /** Returns which moment of a video the canvas then shows. A photo has only one. */
  private draw({ image }: Media): number {
    const isVideo = image instanceof HTMLVideoElement;
    const moment = isVideo ? image.currentTime : 0;
    if (moment === this.drawn?.moment) return moment;
    const size = isVideo ? { width: image.videoWidth || 1, height: image.videoHeight || 1 } : image;
    const { width, height } = fitsInto(size, ROOM) ? size : fittedSize(size, ROOM);
    const context = Object.assign(this.canvas, { width, height }).getContext("2d", { willReadFrequently: true })!;
    context.imageSmoothingQuality = "high";
    context.drawImage(image, 0, 0, width, height);
    this.drawn = { moment };
    return moment;
  }

  /** Not by `toBlob`, which takes a second in a background tab. */
  private encode(): Blob {
    this.drawn!.file ??= new Blob([fromBase64(this.canvas.toDataURL("image/jpeg", 0.92).split(",")[1] ?? "")]);
    return this.drawn!.file;
  }

  private async send(media: Media, cameraId: string): Promise<void> {
    const [timer, query] = [new SteadyTimer(), { page: RED.nodes.id() }];
    const kind = media.image instanceof HTMLVideoElement ? "video" : "photo";
    for (let sent: number | undefined; this.media === media; ) {
      const next = timer.sleep(INTERVALS_MS[this.isTaken ? kind : "refused"]);
      const moment = this.draw(media);
      // A browser may halt a video in a background tab, and its last picture must not pass for a new one.
      const isDue = kind === "photo" || moment !== sent;
      sent = moment;
      // A deploy refuses a picture or two, and the workbench tells of a server that is gone.
      const answer = isDue
        ? await upload<FeedAnswer>(["cameras", cameraId, "picture"], this.encode(), query).catch(() => undefined)
        : undefined;
      if (this.media !== media) break;
      if (isDue) this.noteAnswer(answer);
      const failure = answer?.takenOver ? text("webcam.takenOver") : media.failure();
      if (failure) {
        this.stop();
        this.events.onFailure(failure);
      } else await next;
    }
    timer.close();
    // Without this, the camera would notice a few seconds later.
    await upload(["cameras", cameraId, "picture", "end"], new Blob(), query).catch(() => {});
  }

  private noteAnswer(answer: FeedAnswer | undefined): void {
    if (this.isTaken === (answer !== undefined)) return;
    this.isTaken = answer !== undefined;
    this.events.onChange();
  }
}
