import { COLOR_MAP_LENGTH, type ColorMap } from "../../core/protocol/color-map";
import { Command, encodeLine } from "../../core/protocol/commands";
import { dumpLinesOf } from "../../core/protocol/dump";
import { findFirmwareObjects } from "../../core/protocol/firmware-engine";
import { encodeDumpLine, encodePacket, type PacketObject, SENSOR } from "../../core/protocol/messages";
import { mosaicOf } from "../../vision/pixels/bayer";
import { blankPicture, fitInto, type Picture } from "../../vision/pixels/picture";
import { take } from "../../vision/pixels/pool";
import { FRAMES_PER_SECOND } from "../sources/scene";
import type { PictureSupply } from "../view/sighting";
import { CommandReader, type DeviceCommand } from "./command-reader";

const ERASED_MAP: ColorMap = new Array(COLOR_MAP_LENGTH).fill(0xff);
const VERSION = "AVRcam v1.4";

/** An AVRcam in software: bytes in, bytes out. It answers at once, and nothing that a host does can upset it. */
export class VirtualDevice {
  /** Where its bytes go. `isPacket` marks those that are worthless if they are late. */
  onOutput: (bytes: Buffer, isPacket: boolean) => void = () => {};
  colorMap: ColorMap = ERASED_MAP;
  readonly registers = new Map<number, number>();
  /** The picture of the last dump. */
  dumped: Picture | undefined;

  protected readonly reader = new CommandReader();
  protected readonly operations = new Map<string | undefined, (values: number[]) => void>([
    [Command.ping, () => {}],
    [Command.reset, () => {}],
    [Command.getVersion, () => this.say(VERSION)],
    [Command.enableTracking, () => this.startTracking()],
    [Command.disableTracking, () => this.stopTracking()],
    [Command.dumpFrame, () => this.dump()],
    ["SM", (values) => this.storeColorMap(values)],
    ["CR", (values) => this.writeRegisters(values)],
  ]);
  private examined: { picture: Picture; colorMap: ColorMap; objects: PacketObject[] } | undefined;
  private frameTimer: NodeJS.Timeout | undefined;

  constructor(private readonly supply: PictureSupply) {}

  get isTracking(): boolean {
    return this.frameTimer !== undefined;
  }

  receive(bytes: Uint8Array): void {
    for (const byte of bytes) {
      const command = this.reader.push(byte);
      if (command) this.execute(command);
    }
  }

  /** Only the color map survives, as it does in a real camera's EEPROM. */
  powerOff(): void {
    this.stopTracking();
    this.registers.clear();
    this.reader.clear();
  }

  protected execute({ opcode, values }: DeviceCommand): void {
    const operation = this.operations.get(opcode);
    this.say(operation ? "ACK" : "NCK");
    operation?.(values);
  }

  protected say(text: string): void {
    this.onOutput(encodeLine(text), false);
  }

  protected stopTracking(): void {
    clearInterval(this.frameTimer);
    this.frameTimer = undefined;
  }

  protected reportObjects(picture: Picture): void {
    const { colorMap } = this;
    // A picture is reported 30 times a second, and examined once.
    if (picture !== this.examined?.picture || colorMap !== this.examined.colorMap) {
      this.examined = { picture, colorMap, objects: findFirmwareObjects(fitInto(picture, SENSOR), colorMap) };
    }
    if (this.examined.objects.length > 0) this.onOutput(encodePacket(this.examined.objects), true);
  }

  protected sendDump(lines: Buffer[]): void {
    this.onOutput(Buffer.concat(lines), false);
  }

  protected writeRegisters(values: readonly number[]): void {
    for (let at = 0; at < values.length; at += 2) this.registers.set(values[at]!, values[at + 1] ?? 0);
  }

  protected startTracking(): void {
    this.frameTimer ??= setInterval(() => {
      const picture = this.supply.current;
      if (picture) this.reportObjects(picture);
    }, 1000 / FRAMES_PER_SECOND);
  }

  protected dump(): void {
    this.stopTracking();
    this.dumped = take(fitInto(this.supply.latest ?? blankPicture(SENSOR), SENSOR));
    this.sendDump(dumpLinesOf(mosaicOf(this.dumped)).map(encodeDumpLine));
  }

  private storeColorMap(values: readonly number[]): void {
    this.colorMap = this.colorMap.map((old, index) => values[index] ?? old);
  }
}
