import { fromBase64 } from "./base64";

interface Memory {
  buffer: ArrayBuffer;
  grow(pages: number): void;
}

// Node.js has it, but its types come only with those of the browser.
declare const WebAssembly: {
  validate(bytes: Uint8Array): boolean;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: { memory: Memory } };
};

const PAGE_BYTES = 65_536;
// (module (func (result v128) (i8x16.splat (i32.const 0))))
const SIMD_PROBE = "AGFzbQEAAAABBQFgAAF7AwIBAAoIAQYAQQD9Dws=";

/** Whether the CPU has no SIMD that V8 can use: on x64, no SSE4.1. With WebAssembly turned off, there is no telling. */
export function isSimdMissing(): boolean {
  return typeof WebAssembly !== "undefined" && !WebAssembly.validate(fromBase64(SIMD_PROBE));
}

export interface Kernel<Functions> {
  call: Functions;
  bytes: Uint8Array;
}

/**
 * Gives a module of wasm/, with a memory of fixed size, and starts it on first use. Undefined where there is no
 * WebAssembly, no SIMD, or no address space for the memory: the caller must then go another way.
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
