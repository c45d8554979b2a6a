import { element } from "./kit/dom";
import { text } from "./kit/text";
import { checkFileSize, openBitmap } from "./viewer/pictures";

/** Something to take pictures of. */
export interface Media {
  /** Its name for the user. */
  name: string;
  image: HTMLVideoElement | ImageBitmap;
  /** Why it gives no new pictures any more, if so. */
  failure(): string | undefined;
  close(): void;
}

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

export async function openWebcam(): Promise<Media> {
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

export async function openFile(file: File): Promise<Media> {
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
