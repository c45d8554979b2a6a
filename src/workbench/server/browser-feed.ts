import { AvrcamError } from "../../base/errors";
import type { Camera } from "../../core/camera/camera";
import { isVirtual } from "../../virtual-cam/cameras/virtual-camera";
import type { Feed } from "../../virtual-cam/view/feed";
import { readPayload } from "../../vision/formats/payload";
import { Attention } from "./attention";

/** Pictures that a browser shows to a virtual camera. When they stop, the camera goes back to its own source. */
export class BrowserFeed {
  private feed: Feed | undefined;
  private readonly attention = new Attention(() => this.open());

  constructor(private readonly camera: Camera) {}

  async show(file: Buffer): Promise<void> {
    // A file that is no picture must not take the camera's own source away.
    readPayload(file);
    this.attention.renew();
    await this.feed?.push(file);
  }

  end(): void {
    this.attention.end();
  }

  private open(): () => void {
    const { camera } = this;
    if (!isVirtual(camera)) {
      throw new AvrcamError("UNSUPPORTED", "Only a virtual camera can be shown pictures. Choose or add one.");
    }
    const feed = camera.view.addGuest();
    this.feed = feed;
    return () => void feed.close();
  }
}
