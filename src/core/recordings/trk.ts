import { clamp, type Size } from "../../base/geometry";
import type { Corners, FrameObject } from "../../vision/objects/object";
import { type Frame, PACKET_FRAMING } from "../camera/frame";
import { objectsOfPacket } from "../camera/packet-objects";
import { encodePacket, MAX_OBJECTS, Marker, SENSOR } from "../protocol/messages";
import { BYTES_PER_OBJECT, Parser } from "../protocol/parser";
import type { PacketMeaning, RecordedFrame } from "./entry";

// AVRcamVIEW's recording: tracking packets without their first and last byte, and with no times.
export const TRK_FRAME_MS = 1000 / 30;

/** The length of the record that starts with this byte. Undefined if none can. */
export function trkLength(firstByte: number): number | undefined {
  return firstByte <= MAX_OBJECTS ? 1 + firstByte * BYTES_PER_OBJECT : undefined;
}

/** Undefined if the record fails a range check. */
export function decodeTrk(record: Uint8Array, { colors, lag }: PacketMeaning): RecordedFrame | undefined {
  const [packet] = new Parser().push(Uint8Array.of(Marker.packetStart, ...record, Marker.packetEnd));
  return packet?.type === "packet"
    ? { ...SENSOR, ...PACKET_FRAMING, objects: objectsOfPacket(packet.objects, colors, lag) }
    : undefined;
}

function cornersOf(object: FrameObject, frame: Size, lag: number): Corners {
  if (object.raw && !object.line) return object.raw;
  const scale = Math.min(SENSOR.width / frame.width, SENSOR.height / frame.height);
  const x = (at: number): number =>
    clamp(Math.round((at - frame.width / 2) * scale + SENSOR.width / 2) + lag, 0, SENSOR.width);
  const y = (at: number): number =>
    clamp(Math.round((at - frame.height / 2) * scale + SENSOR.height / 2), 0, SENSOR.height - 1);
  const last = (start: number, length: number): number => start + Math.max(length - 1, 0);
  return [x(object.x), y(object.y), x(last(object.x, object.width)), y(last(object.y, object.height))];
}

/** The first 8 objects, fitted to the sensor's size. An empty frame gives no bytes, as on a real camera. */
export function packetOf(frame: Pick<Frame, "width" | "height" | "objects">, lag: number): Buffer {
  const objects = frame.objects
    .slice(0, MAX_OBJECTS)
    .map((object) => ({ slot: object.slot, corners: cornersOf(object, frame, lag) }));
  return objects.length > 0 ? encodePacket(objects) : Buffer.alloc(0);
}

export function encodeTrk(frame: RecordedFrame, lag: number): Buffer {
  return packetOf(frame, lag).subarray(1, -1);
}
