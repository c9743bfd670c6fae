import type { Crew } from './crew.js';

/** Says whether an array lives in the WebAssembly memory that a set of SIMD kernels is bound to. */
export type Holds = (array: Float64Array | Int32Array) => boolean;

/** The exports of a compiled module: they take byte offsets, counts and scalars. */
export type WasmFunctions = Record<string, (...args: number[]) => number>;

/**
 * A group of kernels in two forms with one interface. The SIMD form hands arrays that live outside its
 * memory to the plain twin, so every kernel is right on any array.
 */
export interface KernelSet<Kernels> {
  readonly plain: Kernels;
  /** The compiled module, in base64. */
  readonly binary: string;
  bind(wasm: WasmFunctions, holds: Holds, crew?: Crew): Kernels;
}
