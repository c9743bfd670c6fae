import type { Context } from '../../core/contracts/context.js';
import type { Spec } from '../../core/contracts/plugin.js';
import type { Block, BlockSolver, LinearSystem } from '../../core/contracts/solvers.js';
import { builtIn } from '../../core/spec.js';
import { outerGradient } from './by-prox.js';

/** A part of the matrix that stands for A*A. */
export type Curvature = LinearSystem['parts'][number] & { readonly weight: number };

/** The step of a quadratic block: (H + penalty·M + damping·I)Δ = −(the step's gradient at x), with M the given parts. */
export function solveBySystem(
  block: Block,
  curvatures: readonly Curvature[],
  solver: Spec | undefined,
  context: Context,
): BlockSolver['solve'] {
  const { fn, operator } = block;
  const { vector, allocate } = context;
  const hessian = fn.hessian!;
  const own = hessian.operator ? [{ operator: hessian.operator, symmetric: hessian.symmetric }] : [];
  const system = context.plugin('linear-solver', solver ?? builtIn('automatic'), {
    space: operator.domain,
    parts: [...curvatures, ...own],
  });
  const weights = [...curvatures.map(() => 0), ...own.map(() => hessian.weight)];
  const slope = allocate(operator.domain.size);
  return (out, step) => {
    curvatures.forEach(({ weight }, i) => (weights[i] = step.penalty * weight));
    outerGradient(out, block, step, context);
    fn.gradient!(slope, step.x);
    vector.combine(out, 1, out, 1, slope);
    system.solve(out, out, weights, step.damping + (hessian.operator ? 0 : hessian.weight));
    vector.combine(out, 1, step.x, -1, out);
  };
}
