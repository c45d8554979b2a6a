import { Alarm } from "../base/alarm";
import { notInService } from "../core/camera/base-camera";
import type { Frame } from "../core/camera/frame";
import { decodePicture } from "../vision/formats/decode";
import { type EncodedPicture, readPayload } from "../vision/formats/payload";
import type { Picture } from "../vision/pixels/picture";
import type { FeedSettings } from "./feed-settings";
import type { VirtualCamera } from "./virtual-camera";

interface Waiting {
  source: Picture | EncodedPicture;
  resolve(frame: Frame | undefined): void;
  reject(error: unknown): void;
}

/** Shows pictures to a virtual camera, in order. One is decoded at a time, and at most `backlog` wait. */
export class Feed {
  private readonly waiting: Waiting[] = [];
  private readonly staleAlarm = new Alarm(() => this.camera.lookAway());
  private isBusy = false;
  private isClosed = false;
  private frames = 0;

  constructor(
    private readonly camera: VirtualCamera,
    private readonly settings: FeedSettings,
  ) {
    camera.view.addSource();
    camera.lookAway();
  }

  /** Resolves with the frame found in the picture, or with undefined if newer pictures pushed it out. */
  push(payload: unknown): Promise<Frame | undefined> {
    return new Promise((resolve, reject) => {
      if (this.isClosed) throw notInService("closed");
      this.waiting.push({ source: readPayload(payload), resolve, reject });
      if (!this.isBusy) void this.work();
      if (this.waiting.length <= this.settings.backlog) return;
      this.camera.view.droppedPictures++;
      this.waiting.shift()?.resolve(undefined);
    });
  }

  close(): void {
    this.isClosed = true;
    this.staleAlarm.clear();
    for (const { reject } of this.waiting.splice(0)) reject(notInService("closed"));
    this.camera.lookAway();
    this.camera.view.removeSource();
  }

  private async work(): Promise<void> {
    this.isBusy = true;
    for (let next = this.waiting.shift(); next; next = this.waiting.shift()) {
      await this.show(next.source).then(next.resolve, next.reject);
    }
    this.isBusy = false;
  }

  private async show(source: Picture | EncodedPicture): Promise<Frame> {
    const { maxWidth, minArea, staleAfter } = this.settings;
    const picture = await decodePicture(source, this.camera.pictureLimit(maxWidth));
    const sighting = await this.camera.examine(picture, minArea);
    if (this.isClosed) throw notInService("closed");
    this.camera.show(sighting);
    if (staleAfter > 0) this.staleAlarm.set(staleAfter);
    const { width, height } = sighting.picture;
    return { frame: ++this.frames, time: Date.now(), width, height, objects: sighting.objects };
  }
}
