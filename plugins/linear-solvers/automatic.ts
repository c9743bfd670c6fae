import type { LinearSolver, LinearSystem } from '../../core/contracts/solvers.js';
import { defineLinearSolver } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { widePart } from './cholesky.js';
import { closedForm } from './closed-form.js';
import { sharedBasis } from './fourier-diagonal.js';
import { storedMatrix } from './gram-matrix.js';

/** A Gram matrix up to this order is worth making even from products. */
const ALWAYS_AFFORDABLE = 1024;
/** At this order the Gram matrix and its factor take 400 MB. */
const LARGEST_ORDER = 5000;
/** About the number of products that a solve by conjugate gradients takes. */
const PRODUCTS_PER_SOLVE = 64;

/**
 * Chooses from what the operators declare: a closed form for multiples of I with at most one operator with
 * orthogonal rows; division in a shared basis; a Cholesky factor when the smaller Gram matrix is affordable;
 * and otherwise conjugate gradients. `describe()` shows the choice in the note `solver`.
 *
 * @example context.plugin('linear-solver', automatic(), { space, parts: [{ operator }] })
 */
export const automatic = defineLinearSolver({
  name: 'automatic',
  summary: "The fastest solver that the operators' properties allow",
  options: z.strictObject({}),
  create(_options, context, system): LinearSolver {
    const closed = closedForm(system, context);
    const name = closed ? 'closed-form' : bestPlugin(system);
    context.note('solver', name);
    return closed ?? context.plugin('linear-solver', builtIn(name), system);
  },
});

function bestPlugin(system: LinearSystem): string {
  if (sharedBasis(system)) return 'fourier-diagonal';
  const order = widePart(system)?.operator.range.size ?? system.space.size;
  const entries = system.parts.reduce(
    (sum, { operator }) => sum + (storedMatrix(operator)?.matrix.entries() ?? 0),
    0,
  );
  const beatsProducts = order <= LARGEST_ORDER && order ** 2 <= PRODUCTS_PER_SOLVE * entries;
  return order <= ALWAYS_AFFORDABLE || beatsProducts ? 'cholesky' : 'conjugate-gradient';
}
