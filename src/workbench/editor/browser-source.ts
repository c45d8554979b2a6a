import { fitsInto, fittedSize } from "../../vision/pixels/picture";
import type { ChosenCamera } from "./chosen-camera";
import { element } from "./kit/dom";
import { sleep } from "./kit/sleep";
import { text } from "./kit/text";
import { post, upload } from "./requests";
import { checkFileSize, openBitmap, pictureOf, type Shown } from "./viewer/pictures";

/** Something to take pictures of. */
interface Media {
  /** Its name for the user. */
  name: string;
  image: HTMLVideoElement | ImageBitmap;
  /** Why it gives no new pictures any more, if so. */
  failure(): string | undefined;
  close(): void;
}

const ROOM = { width: 640, height: 1280 };
const INTERVALS_MS = { video: 50, photo: 300 };
const REFUSALS: Record<string, string> = {
  NotAllowedError: "refused",
  SecurityError: "refused",
  NotFoundError: "none",
  NotReadableError: "busy",
};

async function play(source: Partial<HTMLVideoElement>): Promise<HTMLVideoElement> {
  const video = element("video", { muted: true, playsInline: true, loop: true, ...source });
  await video.play();
  return video;
}

async function openWebcam(): Promise<Media> {
  if (!navigator.mediaDevices) throw new Error(text("webcam.insecure"));
  const stream = await navigator.mediaDevices
    .getUserMedia({ video: { width: 640, height: 480 } })
    .catch((thrown: Error) => {
      throw new Error(text(`webcam.${REFUSALS[thrown.name] ?? "failed"}`, { reason: thrown.message }));
    });
  const close = (): void => {
    for (const track of stream.getTracks()) track.stop();
  };
  const image = await play({ srcObject: stream }).catch((thrown: Error) => {
    close();
    throw new Error(text("webcam.failed", { reason: thrown.message }));
  });
  return { name: text("webcam.name"), image, close, failure: () => (stream.active ? undefined : text("webcam.ended")) };
}

async function openFile(file: File): Promise<Media> {
  const { name } = file;
  if (!file.type.startsWith("video/")) {
    checkFileSize(file);
    const image = await openBitmap(file);
    return { name, image, close: () => image.close(), failure: () => undefined };
  }
  const src = URL.createObjectURL(file);
  const image = await play({ src }).catch(() => {
    URL.revokeObjectURL(src);
    throw new Error(text("errors.notVideo"));
  });
  const close = (): void => {
    image.pause();
    URL.revokeObjectURL(src);
  };
  return { name, image, close, failure: () => (image.error ? text("errors.notVideo") : undefined) };
}

/** This computer's camera, or a photo or a video, shown to the chosen virtual camera one picture at a time. */
export class BrowserSource {
  private media: Media | undefined;
  /** Counts starts and stops, so that a camera which is granted late is not left running. */
  private turn = 0;
  private sending: Promise<void> = Promise.resolve();
  private readonly canvas = element("canvas");

  constructor(
    private readonly camera: ChosenCamera,
    private readonly onFailure: (cause: unknown) => void,
  ) {}

  /** Undefined while it shows nothing. */
  get name(): string | undefined {
    return this.media?.name;
  }

  /** For a camera that is not deployed yet, and so sends no picture back. */
  get preview(): Shown | undefined {
    return this.media && { picture: pictureOf(this.canvas) };
  }

  /** With no file, it is this computer's camera. */
  async start(file?: File): Promise<void> {
    const turn = ++this.turn;
    const media = await (file ? openFile(file) : openWebcam());
    if (turn !== this.turn) return media.close();
    this.stop();
    this.media = media;
    this.draw(media);
    this.sending = this.sending.then(() => this.send(media));
  }

  stop(): void {
    this.turn++;
    this.media?.close();
    this.media = undefined;
  }

  private draw({ image }: Media): void {
    const size =
      image instanceof HTMLVideoElement ? { width: image.videoWidth || 1, height: image.videoHeight || 1 } : image;
    const { width, height } = fitsInto(size, ROOM) ? size : fittedSize(size, ROOM);
    const context = Object.assign(this.canvas, { width, height }).getContext("2d", { willReadFrequently: true })!;
    context.imageSmoothingQuality = "high";
    context.drawImage(image, 0, 0, width, height);
  }

  private async send(media: Media): Promise<void> {
    const { id } = this.camera;
    const interval = media.image instanceof HTMLVideoElement ? INTERVALS_MS.video : INTERVALS_MS.photo;
    while (this.media === media) {
      const next = sleep(interval);
      const failure = media.failure();
      if (failure) {
        this.stop();
        this.onFailure(failure);
        break;
      }
      this.draw(media);
      const file = await new Promise<Blob | null>((resolve) => this.canvas.toBlob(resolve, "image/jpeg", 0.92));
      // A deploy refuses a picture or two, and the poll tells of a server that is gone.
      if (file && this.camera.live) await upload(["cameras", id, "picture"], file).catch(() => {});
      await next;
    }
    // Without this, the camera would notice a few seconds later.
    await post(["cameras", id, "picture", "end"]).catch(() => {});
  }
}
