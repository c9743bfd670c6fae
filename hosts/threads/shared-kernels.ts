// The compiled kernels on a shared WebAssembly memory.
import { productKernels } from '../../kernels/decompositions/product-kernels.js';
import { instantiate } from '../../kernels/heap.js';
import type { KernelSet, WasmFunctions } from '../../kernels/kernel-set.js';
import { fftKernels } from '../../kernels/transforms/fft-kernels.js';
import { filterKernels } from '../../kernels/transforms/filter-kernels.js';
import { packingKernels } from '../../kernels/transforms/packing-kernels.js';
import { spectrumKernels } from '../../kernels/transforms/spectrum-kernels.js';
import { tvKernels } from '../../kernels/tv-sweep.js';
import type { Kernel } from './mailbox.js';

/** The sets that helpers can run. None may keep scratch in static data, which all threads would share. */
export const HELPED_SETS: readonly KernelSet<unknown>[] = [
  tvKernels,
  fftKernels,
  packingKernels,
  spectrumKernels,
  filterKernels,
  productKernels,
];

/** A module's import section: its size, the one import env.memory, the flags for "no maximum", and the minimum. */
// eslint-disable-next-line no-control-regex -- the text is a binary
const IMPORTS = /\x02(.)(\x01\x03env\x06memory\x02)\x00(.)/s;
const SHARED_WITH_MAXIMUM = '\x03';
/** 65,536 pages, in LEB128. */
const MAXIMUM = '\x80\x80\x04';

/** A module links only to the kind of memory that it declares, so the declaration is rewritten. */
export function instantiateShared({ binary }: KernelSet<unknown>, memory: WebAssembly.Memory): WasmFunctions {
  const shared = atob(binary).replace(IMPORTS, (_, size: string, name: string, minimum: string) => {
    const longer = String.fromCharCode(size.charCodeAt(0) + MAXIMUM.length);
    return `\x02${longer}${name}${SHARED_WITH_MAXIMUM}${minimum}${MAXIMUM}`;
  });
  return instantiate(btoa(shared), memory);
}

/** The modules of `HELPED_SETS`, and all their kernels in the order by which tapes number them. */
export function helpedKernels(memory: WebAssembly.Memory): { modules: WasmFunctions[]; kernels: Kernel[] } {
  const modules = HELPED_SETS.map((set) => instantiateShared(set, memory));
  return { modules, kernels: modules.flatMap((functions) => Object.values(functions)) };
}
