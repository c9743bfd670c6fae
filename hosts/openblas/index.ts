// proxflow/openblas: matrix products and decompositions by the system's OpenBLAS. Node only.
import type { ContainerModule } from 'inversify';
import { DECOMPOSITIONS } from '../../core/decompositions.js';
import { serviceModule } from '../../core/registry/container.js';
import { nativeDecompositions } from './node/decompositions.js';
import { loadRoutines } from './node/routines.js';

export interface OpenBlasOptions {
  /** The library's file; by default the usual names are tried. */
  readonly path?: string;
  /** How many threads OpenBLAS uses, in the whole process; by default it decides. */
  readonly threads?: number;
}

/**
 * A container module that replaces the built-in matrix products, QR, eigenvalues and SVD. It speeds up whatever
 * thresholds singular values, such as robust PCA, and rejects where no library is found.
 *
 * @example robustPca({ M }, { container: createContainer(await openblas()) })
 */
export async function openblas({ path, threads }: OpenBlasOptions = {}): Promise<ContainerModule> {
  const routines = await loadRoutines(path);
  if (threads !== undefined) routines.setThreads(threads);
  return serviceModule([
    { token: DECOMPOSITIONS.token, fallback: (workspace) => nativeDecompositions(routines, workspace) },
  ]);
}
