// AssemblyScript. Decodes the scan of a baseline JPEG (ITU T.81). src/vision/formats/quick-jpeg.ts reads the header.
import { buildTable } from "./jpeg/huffman";
import { PLANES } from "./jpeg/plane";
import { PLACES } from "./jpeg/scan";

export { setColors, startPixels, writeRows } from "./jpeg/pixels";
export { decodeMcus, startScan } from "./jpeg/scan";

export function placePlane(
  index: i32,
  across: usize,
  down: usize,
  size: usize,
  samples: usize,
  stride: usize,
  width: f64,
  height: f64,
): void {
  const plane = PLANES[index];
  plane.across = across;
  plane.down = down;
  plane.size = size;
  plane.samples = samples;
  plane.stride = stride;
  plane.width = width;
  plane.height = height;
}

/** Takes the addresses of 64 quantization steps and of two Huffman tables. False if a table is damaged. */
export function setTables(index: i32, steps: usize, dcCodes: usize, acCodes: usize): bool {
  const plane = PLANES[index];
  for (let coefficient: usize = 0; coefficient < 64; coefficient++) {
    const place = load<u8>(PLACES + coefficient) / 4;
    // The transform's own factors.
    const scale = (place < 8 ? Mathf.SQRT1_2 : 1) * (place % 8 === 0 ? Mathf.SQRT1_2 : 1) * 0.25;
    store<f32>(plane.factors + 4 * coefficient, f32(load<u8>(steps + coefficient)) * scale);
  }
  return buildTable(plane.dcTable, dcCodes) && buildTable(plane.acTable, acCodes);
}
