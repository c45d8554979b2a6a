import { fromBase64 } from "./base64";

interface Memory {
  buffer: ArrayBuffer;
  grow(pages: number): void;
}

// Node.js has it, but its types come only with those of the browser.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: { memory: Memory } };
};

const PAGE_BYTES = 65_536;

export interface Kernel<Functions> {
  call: Functions;
  bytes: Uint8Array;
}

/**
 * Gives a module of wasm/, with a memory of fixed size, and starts it on first use. Undefined where there is no
 * WebAssembly, no SIMD, or no address space for the memory: each kernel has a slower stand-in.
 */
export function lazyKernel<Functions>(base64: string, memoryBytes: number): () => Kernel<Functions> | undefined {
  let loaded: { kernel: Kernel<Functions> | undefined } | undefined;
  return () => {
    loaded ??= { kernel: loadKernel(base64, memoryBytes) };
    return loaded.kernel;
  };
}

function loadKernel<Functions>(base64: string, memoryBytes: number): Kernel<Functions> | undefined {
  try {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(fromBase64(base64)));
    const { memory } = exports;
    memory.grow(Math.ceil((memoryBytes - memory.buffer.byteLength) / PAGE_BYTES));
    return { call: exports as Functions, bytes: new Uint8Array(memory.buffer) };
  } catch {
    return undefined;
  }
}
