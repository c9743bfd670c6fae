import type { Context } from '../../../core/contracts/context.js';
import { z } from '../../../core/schema.js';
import { thresholdByGram } from './by-gram.js';
import { createSubspaceThresholding } from './by-subspace.js';
import { mapBySvd } from './by-svd.js';
import { canSquare, type Factors } from './factors.js';
import type { Spectrum } from './spectrum.js';
import { WarmSubspace } from './warm-subspace.js';

export type Method = 'svd' | 'gram' | 'partial';

export const DEFAULT_ACCURACY = 1e-9;
/** Up to about this many operations, the full SVD costs too little to be worth avoiding. */
const SMALL = 4000;

export const methodOption = z
  .enum(['auto', 'svd', 'gram', 'partial'])
  .default('auto')
  .describe('how to decompose; a method that fails its own check of accuracy gives way to a slower one');

export const accuracyOption = z
  .number()
  .positive()
  .max(0.01)
  .default(DEFAULT_ACCURACY)
  .describe('the relative error allowed in the prox; more lets the faster methods serve more often');

/**
 * Applies the prox of `spectrum` to the singular values of a finite real matrix, by the fastest method that is
 * accurate on it, and says which that was. `largest` is the size of the largest entry; `out` is never `x`.
 */
export function createThresholding(
  context: Context,
  factors: Factors,
  spectrum: Spectrum,
  chosen: Method | 'auto',
): (out: Float64Array, x: Float64Array, largest: number) => Method {
  const { layout } = factors;
  const method = chosen === 'auto' && layout.long * layout.short ** 2 <= SMALL ? 'svd' : chosen;
  context.note('method', method);
  const bySvd = (out: Float64Array, x: Float64Array): Method => {
    mapBySvd(out, x, factors, spectrum, () => spectrum.threshold());
    return 'svd';
  };
  if (method === 'svd') return bySvd;

  const use = ({ auto: 'if-cheaper', gram: 'never', partial: 'always' } as const)[method];
  const subspace = new WarmSubspace(context, layout, spectrum, use);
  const bySubspace = createSubspaceThresholding(context, factors, spectrum, subspace);
  return (out, x, largest) => {
    if (!canSquare(largest)) return bySvd(out, x);
    if (bySubspace(out, x)) return 'partial';
    return thresholdByGram(out, x, factors, spectrum, subspace) ? 'gram' : bySvd(out, x);
  };
}
