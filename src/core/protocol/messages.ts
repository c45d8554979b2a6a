import type { Size } from "../../base/geometry";
import type { Corners } from "../../vision/objects/object";

export const BAUD_RATE = 115200;
export const SENSOR: Size = { width: 176, height: 144 };
export const MAX_OBJECTS = 8;
export const DUMP_LINE_COUNT = SENSOR.height / 2;

export const Marker = { packetStart: 0x0a, packetEnd: 0xff, lineStart: 0x0b, lineEnd: 0x0f, textEnd: 0x0d } as const;

export interface PacketObject {
  /** 1–8; the wire counts from 0. */
  slot: number;
  corners: Corners;
}

export interface DumpLine {
  number: number;
  data: Uint8Array;
}

/** What a camera can send. */
export type Message =
  | { type: "ack" }
  | { type: "nck" }
  | { type: "version"; text: string }
  | { type: "packet"; objects: PacketObject[] }
  | ({ type: "line" } & DumpLine)
  | { type: "garbage" };

export function encodePacket(objects: readonly PacketObject[]): Buffer {
  const body = objects.flatMap(({ slot, corners }) => [slot - 1, ...corners]);
  return Buffer.from([Marker.packetStart, objects.length, ...body, Marker.packetEnd]);
}

export function encodeDumpLine({ number, data }: DumpLine): Buffer {
  return Buffer.concat([Buffer.of(Marker.lineStart, number), data, Buffer.of(Marker.lineEnd)]);
}
