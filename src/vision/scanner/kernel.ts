import { base64 } from "#wasm/run-kernel";
import { type Kernel, lazyKernel } from "../../base/wasm";
import { STEP_TABLE_SIZE } from "../color/step-table";

/** See wasm/run-kernel.ts. Pictures, rules and results are given by their addresses. */
interface Functions {
  readRuns(row: number, width: number, bytes: number, rules: number, rgbs: number, hues: number, runs: number): number;
  readStepRuns(row: number, width: number, rules: number, runs: number): number;
  lookUp(pixels: number, count: number, channels: number, table: number, codes: number): number;
}

export type ScanKernel = Kernel<Functions>;

export const WIDEST = 65_536;
// Pixels are copied in a few rows at a time, so that they are read from the processor's nearest cache.
export const BAND_BYTES = 24_000;
// Where things lie in the kernel's memory.
export const RULES = 1024;
export const RUNS = 12_288;
export const CHANGES = RUNS + 16;
export const TABLE = CHANGES + 4 * WIDEST;
export const PIXELS = TABLE + STEP_TABLE_SIZE;

export const scanKernel = lazyKernel<Functions>(base64, PIXELS + 4 * WIDEST + 2 * BAND_BYTES);

let owner: symbol | undefined;

/** Scans take turns, and each finds the memory as another has left it. Tells whether it is as this one left it. */
export function claimKernel(identity: symbol): boolean {
  const isKept = owner === identity;
  owner = identity;
  return isKept;
}
