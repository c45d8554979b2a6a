import { COLOR_MAP_LENGTH } from "../../core/protocol/color-map";
import { Command, encodeLine, MAX_REGISTERS_PER_COMMAND } from "../../core/protocol/commands";
import { Marker } from "../../core/protocol/messages";
import { FULL_SPEED } from "../../core/protocol/registers";
import type { Picture } from "../../vision/pixels/picture";
import type { DeviceCommand } from "./command-reader";
import { VirtualDevice } from "./device";

export type Hazard =
  | "command before the last one's reply"
  | "long command while tracking"
  | "command of 9 bytes while tracking"
  | "color map of the wrong length"
  | "too many registers"
  | "bytes during a dump"
  | "bytes right after a dump";

// Firmware 1.4's times on the simulated board.
const REPLY_MS = 108;
const EEPROM_WRITE_MS = 8.5;
const BLIND_AFTER_REPLY_MS = 62;
const BEFORE_DUMP_MS = 1217;
const DUMP_LINE_MS = 54;
const DEAF_AFTER_DUMP_MS = 200;
const BOOT_MS = 5000;

const RECEIVE_BUFFER_BYTES = 31;
const STALLING_LENGTH = 9;

const [CLOCK_REGISTER] = FULL_SPEED;

function withRedAndBlueSwapped(picture: Picture): Picture {
  const data = new Uint8Array(picture.data);
  for (let at = 0; at < data.length; at += picture.channels) {
    data[at] = picture.data[at + 2]!;
    data[at + 2] = picture.data[at]!;
  }
  return { ...picture, data };
}

/** The virtual device with the firmware's delays and faults. It notes each hazard that a host runs into. */
export class FaithfulDevice extends VirtualDevice {
  readonly hazards = new Set<Hazard>();

  private timer: NodeJS.Timeout | undefined;
  private activity: "reading" | "replying" | "dumping" | "resting" | "off" = "reading";
  private unread: number[] = [];
  private dealtOut: number[] = [];
  private blindUntil = 0;
  private longCommands = 0;

  override receive(bytes: Uint8Array): void {
    for (const byte of bytes) this.receiveByte(byte);
  }

  override powerOff(): void {
    super.powerOff();
    clearTimeout(this.timer);
    this.activity = "off";
    this.unread = [];
    this.dealtOut = [];
  }

  powerCycle(): void {
    this.powerOff();
    this.timer = setTimeout(() => this.resumeReading(), BOOT_MS);
  }

  protected override execute(received: DeviceCommand): void {
    if (this.isTracking && received.length === STALLING_LENGTH) {
      this.hazards.add("command of 9 bytes while tracking");
      return;
    }
    const command = this.isTracking && received.length > RECEIVE_BUFFER_BYTES ? this.mangle(received) : received;
    if (command.opcode === "SM" && command.values.length !== COLOR_MAP_LENGTH)
      this.hazards.add("color map of the wrong length");
    const delay = this.delayOf(command);
    this.activity = "replying";
    this.blindUntil = performance.now() + delay + BLIND_AFTER_REPLY_MS;
    this.timer = setTimeout(() => {
      super.execute(command);
      if (this.activity === "replying") this.resumeReading();
    }, delay);
  }

  protected override reportObjects(picture: Picture): void {
    if (performance.now() < this.blindUntil) return;
    super.reportObjects(this.registers.get(CLOCK_REGISTER) ? withRedAndBlueSwapped(picture) : picture);
  }

  protected override writeRegisters(values: readonly number[]): void {
    const queueLength = 2 * (MAX_REGISTERS_PER_COMMAND + 1);
    if (values.length < queueLength - 1) {
      super.writeRegisters(values);
      return;
    }
    this.hazards.add("too many registers");
    super.writeRegisters(values.slice(queueLength));
  }

  protected override sendDump(lines: Buffer[]): void {
    const sendLine = (): void => {
      this.onOutput(Buffer.concat([...lines.splice(0, 1), Buffer.from(this.dealtOut.splice(0, 1))]), false);
      if (lines.length > 0) this.timer = setTimeout(sendLine, DUMP_LINE_MS);
      else this.endDump();
    };
    this.activity = "dumping";
    this.registers.set(CLOCK_REGISTER, 1);
    this.timer = setTimeout(sendLine, BEFORE_DUMP_MS);
  }

  private endDump(): void {
    this.registers.set(...FULL_SPEED);
    this.activity = "resting";
    this.dealtOut = [];
    this.timer = setTimeout(() => this.resumeReading(), DEAF_AFTER_DUMP_MS);
  }

  private receiveByte(byte: number): void {
    if (this.activity === "reading") super.receive(Uint8Array.of(byte));
    else if (this.activity === "dumping") this.disturbDump(byte);
    else if (this.activity === "resting") this.hazards.add("bytes right after a dump");
    else if (this.activity === "replying") {
      if (byte === Marker.textEnd) this.hazards.add("command before the last one's reply");
      if (this.unread.length < RECEIVE_BUFFER_BYTES) this.unread.push(byte);
    }
  }

  private disturbDump(byte: number): void {
    this.hazards.add("bytes during a dump");
    const command = this.reader.push(byte);
    if (command?.opcode === Command.disableTracking) {
      // The dump ends here, and leaves the sensor at half speed.
      clearTimeout(this.timer);
      this.execute(command);
    } else if (command) {
      this.dealtOut = [...encodeLine(this.operations.has(command.opcode) ? "ACK" : "NCK")];
    }
  }

  private resumeReading(): void {
    this.activity = "reading";
    this.receive(Uint8Array.from(this.unread.splice(0)));
  }

  /** The buffer overflows. By turns, the command is refused, or is accepted with values missing. */
  private mangle(command: DeviceCommand): DeviceCommand {
    this.hazards.add("long command while tracking");
    return this.longCommands++ % 2 === 0
      ? { ...command, values: command.values.slice(8) }
      : { ...command, opcode: undefined };
  }

  private delayOf({ opcode, values }: DeviceCommand): number {
    if (opcode === Command.enableTracking || opcode === Command.dumpFrame) return 2 * REPLY_MS;
    if (opcode === "CR") return REPLY_MS * (1 + Math.ceil(values.length / 2));
    if (opcode !== "SM") return REPLY_MS;
    const changes = this.colorMap.filter((stored, index) => stored !== (values[index] ?? stored)).length;
    return REPLY_MS + EEPROM_WRITE_MS * (2 + changes);
  }
}
