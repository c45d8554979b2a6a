import { mkdirSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

const KERNELS = ["run-kernel", "jpeg-kernel"];
const OPTIONS = "--enable simd --runtime stub -O3 --noAssert --use abort= --uncheckedBehavior always".split(" ");
const INLINE_UP_TO = 400;

/** A call costs more than most of these functions, and the compiler has no option for how much to inline. */
function inlined(binary) {
  const module = binaryen.readBinary(binary);
  module.setFeatures(
    binaryen.Features.SIMD128 |
      binaryen.Features.BulkMemory |
      binaryen.Features.BulkMemoryOpt |
      binaryen.Features.SignExt |
      binaryen.Features.NontrappingFPToInt |
      binaryen.Features.MutableGlobals,
  );
  binaryen.setAlwaysInlineMaxSize(INLINE_UP_TO);
  module.optimize();
  return module.emitBinary();
}

async function compile(name) {
  let binary;
  const writeFile = (_name, contents) => {
    binary = contents;
  };
  const { error, stderr } = await asc.main([`wasm/${name}.ts`, "--outFile", "kernel.wasm", ...OPTIONS], { writeFile });
  if (error) throw new Error(`${error.message}\n${stderr}`);
  return Buffer.from(inlined(binary));
}

/** Compiles each kernel in wasm/ into the module that the import "#wasm/<name>" names. */
export async function buildWasm() {
  mkdirSync("dist/wasm", { recursive: true });
  for (const name of KERNELS) {
    writeFileSync(`dist/wasm/${name}.js`, `exports.base64 = "${(await compile(name)).toString("base64")}";\n`);
  }
}
