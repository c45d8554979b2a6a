import type { ErrorCode } from "../../base/errors";
import type { Picture } from "../../vision/pixels/picture";

export interface Order {
  id: number;
  /** The job's module, from this folder, and its name there. */
  file: string;
  name: string;
  input: unknown;
}

export type Answer = { id: number } & ({ output: unknown } | { message: string; code?: ErrorCode });

/** The jobs whose modules this thread has loaded, by name. */
export const jobs = new Map<string, (input: never) => unknown>();

/** All of a job's input and output is copied but the bytes of these fields, which move, and are gone from the sender. */
export function movingIn(cargo: unknown): ArrayBuffer[] {
  const { picture, image, spare } = Object(cargo) as { picture?: Picture; image?: Picture; spare?: Uint8Array };
  return [picture?.data, image?.data, spare].flatMap((bytes) => (bytes ? [bytes.buffer as ArrayBuffer] : []));
}
