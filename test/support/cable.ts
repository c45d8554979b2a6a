import { AvrcamError } from "../../src/base/errors";
import { ColorSet } from "../../src/core/colors/color-set";
import { ProtocolCamera } from "../../src/core/session/protocol-camera";
import { FIRMWARE_PATIENCE } from "../../src/core/session/timing";
import { makeDevice } from "./devices";
import { blue, green, red } from "./fixtures";

/** A connector to a faithful device, with every fault of a real cable at a test's command. */
export class Cable {
  address = "the test cable";
  isPlugged = true;
  /** The open link carries nothing and says nothing, as a half-open socket does. A new link works. */
  isDead = false;
  /** Every command that the host has sent. */
  sent = [];
  opens = 0;
  /** Each may change the bytes that pass, or return nothing to lose them. */
  toHost = (bytes) => bytes;
  toCamera = (bytes) => bytes;
  events = undefined;
  held = undefined;

  constructor(device = makeDevice()) {
    this.device = device;
    device.onOutput = (bytes) => this.deliver(this.toHost(bytes));
  }

  get opcodes() {
    return this.sent.map((command) => command.slice(0, 2));
  }

  async open(events) {
    this.opens++;
    if (!this.isPlugged) throw new AvrcamError("NOT_CONNECTED", "The test cable is not plugged in.");
    if (this.events) throw new Error("The link before was not closed.");
    this.events = events;
    this.isDead = false;
    return {
      backlog: 0,
      write: (bytes) => {
        this.sent.push(bytes.toString().slice(0, -1));
        if (this.isPlugged && !this.isDead) this.device.receive(this.toCamera(bytes) ?? []);
      },
      close: async () => {
        this.events = undefined;
      },
    };
  }

  deliver(bytes) {
    if (!bytes || !this.isPlugged || this.isDead) return;
    if (this.held) this.held.push(bytes);
    else this.events?.onData(bytes);
  }

  unplug() {
    this.isPlugged = false;
    this.isDead = true;
    this.events?.onLost(new AvrcamError("NOT_CONNECTED", "The test cable was pulled."));
  }

  /** Holds the camera's bytes back, as a congested network does, until `release`. */
  hold() {
    this.held ??= [];
  }

  release() {
    const held = this.held ?? [];
    this.held = undefined;
    for (const bytes of held) this.deliver(bytes);
  }

  /** Passes the camera's bytes through `change` the first `times` that they match. */
  spoil(matches, change, times = 1) {
    let left = times;
    this.toHost = (bytes) => (matches(bytes) && left-- > 0 ? change(bytes) : bytes);
  }
}

export const isReply = (bytes) => bytes.toString().startsWith("ACK");
export const isDumpLine = (number) => (bytes) => bytes[0] === 0x0b && bytes[1] === number;

/** A camera on the cable, with its frames, states and problems collected on it. */
export function cameraOn(cable, { colors = [red, green, blue], ...options } = {}) {
  const camera = new ProtocolCamera({
    connector: cable,
    patience: FIRMWARE_PATIENCE,
    passive: false,
    colors: ColorSet.read(colors),
    sensor: {},
    lag: 7,
    ...options,
  });
  const seen = { frames: [], states: [], problems: [] };
  camera.on("frame", (frame) => seen.frames.push(frame));
  camera.on("problem", (cause) => seen.problems.push(cause.message));
  camera.on("status", () => seen.states.at(-1) === camera.status().state || seen.states.push(camera.status().state));
  return Object.assign(camera, { seen });
}
