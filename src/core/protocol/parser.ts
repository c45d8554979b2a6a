import { SLOT_COUNT } from "../../vision/color/color";
import { DUMP_LINE_COUNT, MAX_OBJECTS, Marker, type Message, type PacketObject, SENSOR } from "./messages";

export type Received = Message & { bytes: Buffer };

/** The bytes can still become a message, or they cannot. */
type Failure = "incomplete" | "invalid";
type Match = Received | Failure;

export const BYTES_PER_OBJECT = 5;
const DUMP_LINE_BYTES = SENSOR.width + 3;
const LOWEST_PIXEL_BYTE = 0x11;
const LONGEST_VERSION = 48;
const FIELD_MAXIMA = [SLOT_COUNT - 1, SENSOR.width, SENSOR.height - 1, SENSOR.width, SENSOR.height - 1];
const TEXT_OPENINGS = ["ACK\r", "NCK\r", "AVR", "NXT"];
const NO_BYTES = Buffer.alloc(0);

/**
 * Turns a camera's bytes into messages, with the same result however they are split.
 *
 * Markers also occur as data, so messages are framed by length. Every byte is checked as it comes, and a failed match
 * gives up only its first byte: a false start cannot swallow the good messages behind it.
 */
export class Parser {
  /** In the NXTCam's line mode, a packet's points come in any order. */
  expectsLines = false;
  private pending: Buffer = NO_BYTES;

  /** Always less than one dump line, 179 bytes. */
  get heldBytes(): number {
    return this.pending.length;
  }

  push(chunk: Uint8Array): Received[] {
    const input = Buffer.concat([this.pending, chunk]);
    const messages: Received[] = [];
    let garbageStart = 0;
    let at = 0;
    const endGarbage = (): void => {
      if (at > garbageStart) messages.push({ type: "garbage", bytes: input.subarray(garbageStart, at) });
    };
    while (at < input.length) {
      const match = this.match(input, at);
      if (match === "incomplete") break;
      if (match === "invalid") {
        at++;
        continue;
      }
      endGarbage();
      messages.push(match);
      at += match.bytes.length;
      garbageStart = at;
    }
    endGarbage();
    this.pending = at < input.length ? Buffer.from(input.subarray(at)) : NO_BYTES;
    return messages;
  }

  private match(input: Buffer, at: number): Match {
    switch (input[at]) {
      case Marker.packetStart:
        return matchPacket(input.subarray(at), this.expectsLines);
      case Marker.lineStart:
        return matchDumpLine(input.subarray(at));
      case 0x41: // A
      case 0x4e: // N
        return matchText(input.subarray(at));
      default:
        return "invalid";
    }
  }
}

function matchPacket(input: Buffer, expectsLines: boolean): Match {
  const count = input[1];
  if (count === undefined) return "incomplete";
  if (count > MAX_OBJECTS) return "invalid";
  const end = 2 + count * BYTES_PER_OBJECT;
  for (let at = 2; at < Math.min(end, input.length); at++) {
    const field = (at - 2) % BYTES_PER_OBJECT;
    if (input[at]! > FIELD_MAXIMA[field]!) return "invalid";
    const isRightOrBottom = field >= 3;
    if (isRightOrBottom && !expectsLines && input[at]! < input[at - 2]!) return "invalid";
  }
  if (input.length <= end) return "incomplete";
  if (input[end] !== Marker.packetEnd) return "invalid";
  const objects: PacketObject[] = [];
  for (let at = 2; at < end; at += BYTES_PER_OBJECT) {
    objects.push({ slot: input[at]! + 1, corners: [input[at + 1]!, input[at + 2]!, input[at + 3]!, input[at + 4]!] });
  }
  return { type: "packet", objects, bytes: input.subarray(0, end + 1) };
}

function matchDumpLine(input: Buffer): Match {
  const number = input[1];
  if (number === undefined) return "incomplete";
  if (number >= DUMP_LINE_COUNT) return "invalid";
  const end = DUMP_LINE_BYTES - 1;
  const data = input.subarray(2, end);
  // 0 is a missing pixel. Other low bytes never come from the sensor: they are markers, so the framing has slipped.
  if (data.some((byte) => byte > 0 && byte < LOWEST_PIXEL_BYTE)) return "invalid";
  if (input.length <= end) return "incomplete";
  if (input[end] !== Marker.lineEnd) return "invalid";
  return { type: "line", number, data, bytes: input.subarray(0, DUMP_LINE_BYTES) };
}

function matchText(input: Buffer): Match {
  const text = input.toString("latin1", 0, LONGEST_VERSION);
  const opening = TEXT_OPENINGS.find((candidate) => text.startsWith(candidate));
  if (!opening) return TEXT_OPENINGS.some((candidate) => candidate.startsWith(text)) ? "incomplete" : "invalid";
  if (opening.endsWith("\r")) return { type: opening === "ACK\r" ? "ack" : "nck", bytes: input.subarray(0, 4) };
  const end = text.search(/[^ -~]/);
  if (end < 0) return text.length < LONGEST_VERSION ? "incomplete" : "invalid";
  const line = text.slice(0, end);
  // A version line that lost its CR must not swallow the reply after it.
  if (input[end] !== Marker.textEnd || /[AN]CK$/.test(line)) return "invalid";
  return { type: "version", text: line, bytes: input.subarray(0, end + 1) };
}
