import { Alarm } from "../../base/alarm";
import type { Traffic } from "../camera/camera";

const EMPTY_AFTER_MS = 200;
// A command blinds the camera for up to this long, which must not pass for an empty scene.
const BLIND_MS = 290;
// However many commands are sent, a robot must not act on an object older than this.
const OLDEST_OBJECT_MS = 700;

/** The firmware sends nothing for an empty scene. This tells when its silence means that the last object has gone. */
export class EmptyViewTimer {
  private readonly alarm: Alarm;
  private lastPacketAt = 0;
  private isCommandPending = false;

  constructor(onEmpty: () => void) {
    this.alarm = new Alarm(onEmpty);
  }

  sawObjects(): void {
    this.lastPacketAt = performance.now();
    this.restart();
  }

  hear({ type }: Traffic): void {
    if (type !== "command" && type !== "ack" && type !== "nck") return;
    this.isCommandPending = type === "command";
    if (this.alarm.isSet) this.restart();
  }

  clear(): void {
    this.alarm.clear();
  }

  private restart(): void {
    const wait = EMPTY_AFTER_MS + (this.isCommandPending ? BLIND_MS : 0);
    this.alarm.set(Math.min(wait, this.lastPacketAt + OLDEST_OBJECT_MS - performance.now()));
  }
}
