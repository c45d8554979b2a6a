import type { Size } from "../../base/geometry";

/** Along one axis, by van Herk's way, which takes the same time for any reach. Windows are moved to lie within the line. */
function spread(values: Int16Array, length: number, stride: number, lineStride: number, reach: number): void {
  const window = Math.min(2 * reach + 1, length);
  const [fromStart, toEnd] = [new Int16Array(length), new Int16Array(length)];
  for (let line = 0, first = 0; line < values.length / length; line++, first += lineStride) {
    for (let start = 0; start < length; start += window) {
      const end = Math.min(start + window, length);
      for (let at = start, most = -32768; at < end; at++)
        fromStart[at] = most = Math.max(most, values[first + at * stride]!);
      for (let at = end - 1, most = -32768; at >= start; at--)
        toEnd[at] = most = Math.max(most, values[first + at * stride]!);
    }
    for (let at = 0; at < length; at++) {
      const start = Math.max(0, Math.min(at - reach, length - window));
      values[first + at * stride] = Math.max(toEnd[start]!, fromStart[start + window - 1]!);
    }
  }
}

/** The greatest value in the square around each cell. */
export function dilated(values: Int16Array, { width, height }: Size, reach: number): Int16Array {
  const result = values.slice();
  spread(result, width, 1, width, reach);
  spread(result, height, width, 1, reach);
  return result;
}

function negate(values: Int16Array): Int16Array {
  for (let cell = 0; cell < values.length; cell++) values[cell] = -values[cell]!;
  return values;
}

/**
 * The values without their ridges that are narrower than `share` of the width. Steps and slopes stay, and so does what
 * lies along the border, if it may go on beyond it. It works at half the size, which is plenty for a floor.
 */
export function opened(values: Int16Array, { width, height }: Size, share: number, goesOn: boolean): Int16Array {
  const reach = Math.round((share * width) / 4);
  const margin = goesOn ? reach : 0;
  const half = { width: ((width + 1) >> 1) + 2 * margin, height: ((height + 1) >> 1) + 2 * margin };
  const eachCell = (visit: (cell: number, halfCell: number) => void): void => {
    for (let y = 0, cell = 0; y < height; y++)
      for (let x = 0; x < width; x++) visit(cell++, ((y >> 1) + margin) * half.width + (x >> 1) + margin);
  };
  const negated = new Int16Array(half.width * half.height).fill(-32767);
  eachCell((cell, halfCell) => {
    negated[halfCell] = Math.max(negated[halfCell]!, -values[cell]!);
  });
  const floor = dilated(negate(dilated(negated, half, reach)), half, reach);
  const result = new Int16Array(values.length);
  eachCell((cell, halfCell) => {
    result[cell] = floor[halfCell]!;
  });
  return result;
}
