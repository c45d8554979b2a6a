import type { Link } from "../../core/link/link";
import type { ColorMap } from "../../core/protocol/color-map";
import { VirtualDevice } from "../device/device";
import type { PictureSupply } from "../view/sighting";

// A packet that has to wait tells of the past, so it is dropped early. Replies may queue behind two dumps.
const MAX_BACKLOG_FOR_PACKETS = 256;
const MAX_BACKLOG = 32 * 1024;
// One chunk can hold thousands of DF commands, and making all those dumps would stall every flow.
const MAX_DUMPS_PER_CHUNK = 2;

/** A virtual device for another host, with that host's own color map and mode. A slow host loses whole messages. */
export class ServedDevice extends VirtualDevice {
  private link: Link | undefined;
  private dumpsLeft = 0;

  constructor(supply: PictureSupply, storedMap: ColorMap) {
    super(supply);
    this.colorMap = storedMap;
    this.onOutput = (bytes, isPacket): void => {
      const maxBacklog = isPacket ? MAX_BACKLOG_FOR_PACKETS : MAX_BACKLOG;
      if (this.link && this.link.backlog <= maxBacklog) this.link.write(bytes);
    };
  }

  attach(link: Link): void {
    this.link = link;
  }

  detach(): void {
    this.link = undefined;
    this.powerOff();
  }

  override receive(bytes: Uint8Array): void {
    this.dumpsLeft = MAX_DUMPS_PER_CHUNK;
    super.receive(bytes);
  }

  protected override dump(): void {
    if (this.dumpsLeft-- > 0) super.dump();
  }
}
