import type { Sharp, SharpOptions } from "sharp";
import { AvrcamError, reasonOf } from "../../base/errors";
import type { Picture } from "../pixels/picture";

type OpenImage = (input: Uint8Array, options?: SharpOptions) => Sharp;

let loading: Promise<OpenImage> | undefined;

/** Loaded on first use, so that tracking works on a machine where sharp does not. */
export function loadSharp(): Promise<OpenImage> {
  loading ??= import("sharp").then(
    (module) => module.default,
    (thrown: unknown) => {
      throw new AvrcamError(
        "UNSUPPORTED",
        `The picture library sharp did not load (${reasonOf(thrown)}). ` +
          'Run "npm install --include=optional sharp" in Node-RED\'s user folder, then restart Node-RED.',
      );
    },
  );
  return loading;
}

export async function openPixels({ width, height, channels, data }: Picture): Promise<Sharp> {
  const sharp = await loadSharp();
  return sharp(data, { raw: { width, height, channels } });
}
