import type { Context } from '../../core/contracts/context.js';
import type { Block, BlockSolver } from '../../core/contracts/solvers.js';
import { defineBlockSolver } from '../../core/define.js';
import { demand, unsuitable } from '../../core/needs.js';
import { option, z } from '../../core/schema.js';
import { outerGradient } from './by-prox.js';
import { solveBySystem } from './by-system.js';

function solveByEntry(block: Block, diagonal: Float64Array, context: Context): BlockSolver['solve'] {
  const { fn, operator } = block;
  demand(context, fn, "the block's function", ['entry-prox']);
  const width = operator.domain.complex ? 2 : 1;
  if (diagonal.length * width !== operator.domain.size || diagonal.some((value) => value <= 0)) {
    throw context.invalid(
      `diagonal must have ${operator.domain.size / width} positive entries; it has ${diagonal.length}, the least being ${diagonal.reduce((a, b) => Math.min(a, b))}.`,
    );
  }
  const entry = new Float64Array(2);
  return (out, step) => {
    outerGradient(out, block, step, context);
    context.count('prox', 1);
    for (let j = 0; j < diagonal.length; j++) {
      const length = 1 / (step.penalty * diagonal[j] + step.damping);
      for (let part = 0; part < width; part++)
        entry[part] = step.x[j * width + part] - length * out[j * width + part];
      fn.entryProx!(entry, length, j);
      for (let part = 0; part < width; part++) out[j * width + part] = entry[part];
    }
  };
}

/** ‖A·D^(−½)‖, which is below 1 exactly when D ≻ A*A. */
function whitenedNorm({ operator }: Block, diagonal: Float64Array, context: Context): number {
  const { domain, range } = operator;
  const scaled = context.allocate(domain.size);
  const whiten = (out: Float64Array, x: Float64Array): void =>
    x.forEach((value, j) => (out[j] = value / Math.sqrt(diagonal[domain.complex ? j >> 1 : j])));
  return context.norm({
    domain,
    range,
    apply(out, x) {
      whiten(scaled, x);
      operator.apply(out, scaled);
    },
    adjoint(out, y) {
      operator.adjoint(out, y);
      whiten(out, out);
    },
  });
}

/**
 * Replaces A*A by a matrix D that is easier to invert: a diagonal for a separable f, or any symmetric operator
 * for a quadratic one. As the last of two blocks it converges when (2 − γ)D ≻ A*A.
 *
 * @example generalizedAdmm({ solver: [null, metric({ diagonal: [4, 9, 1] })] })
 */
export const metric = defineBlockSolver({
  name: 'metric',
  summary: 'The step with an approximate Hessian in place of A*A.',
  options: z
    .strictObject({
      diagonal: option.array('vector').optional().describe('a diagonal D, for a separable function'),
      matrix: option.operator().optional().describe('a symmetric D, for a quadratic function'),
    })
    .refine(
      ({ diagonal, matrix }) => (diagonal === undefined) !== (matrix === undefined),
      'give either diagonal or matrix',
    ),
  create({ diagonal, matrix }, context, block) {
    if (block.set) throw unsuitable(context, 'a block without a set');
    if (diagonal) {
      const { data } = context.array(diagonal, 'diagonal');
      return {
        exact: false,
        solve: solveByEntry(block, data, context),
        proven: (_, dualFactor) => whitenedNorm(block, data, context) ** 2 + dualFactor < 2,
      };
    }
    demand(context, block.fn, "the block's function", ['quadratic', 'gradient']);
    return {
      exact: false,
      solve: solveBySystem(
        block,
        [{ operator: context.operator(matrix!), symmetric: true, weight: 1 }],
        undefined,
        context,
      ),
    };
  },
});
