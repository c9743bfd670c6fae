import type { Context } from '../../core/contracts/context.js';
import type { Prox } from '../../core/contracts/term.js';
import { builtIn } from '../../core/spec.js';
import type { MatrixLayout } from './matrix-layout.js';

/** A penalty of weight 0, whose prox must return its input exactly and not as a product of factors. */
export function zeroWeight(context: Context, { space }: MatrixLayout): Prox {
  return { ...(context.term(builtIn('zero'), space) as Prox), space };
}
