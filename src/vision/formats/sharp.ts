import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Sharp, SharpOptions } from "sharp";
import { AvrcamError, reasonOf } from "../../base/errors";
import { isSimdMissing } from "../../base/wasm";
import type { Picture } from "../pixels/picture";

type OpenImage = (input: Uint8Array, options?: SharpOptions) => Sharp;

let loading: Promise<OpenImage> | undefined;

/** sharp checks the CPU only after it has loaded its ready-made binary, and without SSE4.1 that load ends the process. */
function wouldCrash(): boolean {
  if (process.arch !== "x64" || !isSimdMissing()) return false;
  const compiledHere = join(dirname(require.resolve("sharp")), "..", "src", "build", "Release");
  return !existsSync(compiledHere);
}

async function load(): Promise<OpenImage> {
  try {
    // Not `import`: sharp's ES module has syntax that Node.js 20.9 cannot read.
    if (!wouldCrash()) return require("sharp") as OpenImage;
  } catch (thrown) {
    throw new AvrcamError(
      "UNSUPPORTED",
      `The picture library sharp did not load (${reasonOf(thrown)}). ` +
        'Run "npm install --include=optional sharp" in Node-RED\'s user folder, then restart Node-RED.',
    );
  }
  throw new AvrcamError(
    "UNSUPPORTED",
    "The picture library sharp needs a CPU with SSE4.1, and this one has none. " +
      'Give the virtual machine the host\'s CPU type ("host" in Proxmox), or use a newer computer.',
  );
}

/** Loaded on first use, so that tracking works on a machine where sharp does not. */
export function loadSharp(): Promise<OpenImage> {
  loading ??= load();
  return loading;
}

export async function openPixels({ width, height, channels, data }: Picture): Promise<Sharp> {
  const sharp = await loadSharp();
  return sharp(data, { raw: { width, height, channels } });
}
