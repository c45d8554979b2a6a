import type { Mosaic } from "../../vision/pixels/bayer";
import { DUMP_LINE_COUNT, type DumpLine, SENSOR } from "./messages";

/** Line n holds row 2n in its high nibbles and row 2n + 1 in its low ones. Lines may come in any order. */
export class DumpAssembler {
  private readonly data = new Uint8Array(SENSOR.width * SENSOR.height);
  private readonly placed = new Set<number>();

  get linesPlaced(): number {
    return this.placed.size;
  }

  get isComplete(): boolean {
    return this.placed.size === DUMP_LINE_COUNT;
  }

  get mosaic(): Mosaic {
    return { ...SENSOR, data: this.data };
  }

  add({ number, data }: DumpLine): void {
    const upperRow = 2 * number * SENSOR.width;
    for (const [x, byte] of data.entries()) {
      this.data[upperRow + x] = byte & 0xf0;
      this.data[upperRow + SENSOR.width + x] = (byte & 0x0f) << 4;
    }
    this.placed.add(number);
  }
}

export function dumpLinesOf({ data }: Mosaic): DumpLine[] {
  return Array.from({ length: DUMP_LINE_COUNT }, (_, number) => {
    const upperRow = 2 * number * SENSOR.width;
    const line = data.slice(upperRow, upperRow + SENSOR.width);
    return { number, data: line.map((upper, x) => (upper & 0xf0) | (data[upperRow + SENSOR.width + x]! >> 4)) };
  });
}
