/** The part of the standard API that is used here; its types come only with the DOM's. */
declare const WebAssembly:
  | {
      validate(bytes: Uint8Array): boolean;
      Module: new (bytes: Uint8Array) => object;
      Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer };
      Instance: new (module: object, imports: object) => { exports: Record<string, (...values: number[]) => void> };
    }
  | undefined;

export interface SimdInstance {
  buffer: ArrayBuffer;
  exports: Record<string, (...values: number[]) => void>;
}

const PAGE_BYTES = 65_536;
const modules = new Map<string, object | null>();

/** A compiled kernel with `bytes` of memory of its own, or null on a machine or runtime without WebAssembly SIMD. */
export function simdInstance(base64: string, bytes: number): SimdInstance | null {
  if (typeof WebAssembly === 'undefined') return null;
  if (!modules.has(base64)) {
    const binary = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    modules.set(base64, WebAssembly.validate(binary) ? new WebAssembly.Module(binary) : null);
  }
  const compiled = modules.get(base64);
  if (!compiled) return null;
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
  return { buffer: memory.buffer, exports: new WebAssembly.Instance(compiled, { env: { memory } }).exports };
}
