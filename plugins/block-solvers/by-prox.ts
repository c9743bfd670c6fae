import type { Context } from '../../core/contracts/context.js';
import type { Block, BlockSolver, BlockStep } from '../../core/contracts/solvers.js';
import { restrictedProx } from './restricted.js';

/** out = the gradient at x of all of a step but f: A*pull + slope + damping·(x − centre). */
export function outerGradient(
  out: Float64Array,
  { operator }: Block,
  step: BlockStep,
  { vector }: Context,
): void {
  operator.adjoint(out, step.pull);
  if (step.slope) vector.combine(out, 1, out, 1, step.slope);
  if (step.damping !== 0 && step.centre !== step.x)
    vector.addDifference(out, out, step.damping, step.x, step.centre);
}

/** The c of A*A = c·I, where that holds. */
export function columnScale({ operator }: Block, context: Context): number | undefined {
  const { identity, orthogonalColumns } = operator.properties ?? {};
  if (identity !== undefined) return identity ** 2;
  if (orthogonalColumns !== undefined || operator.domain.size !== 1) return orthogonalColumns;
  // A norm is an upper bound, and an exact step needs the column's true length.
  const column = context.allocate(operator.range.size);
  operator.apply(column, context.allocate(1).fill(1));
  return context.vector.dot(column, column);
}

/** The step with penalty·A*A replaced by penalty·scale·I, which makes it one prox. */
export function solveByProx(block: Block, scale: number, exact: boolean, context: Context): BlockSolver {
  const prox = restrictedProx(block, context);
  const gain = block.operator.properties?.identity;
  return {
    exact,
    stiffness: (penalty) => penalty * scale,
    solve(out, step) {
      // A block that is absent from the constraint still needs some step.
      const length = 1 / (step.penalty * scale + step.damping || step.penalty || 1);
      if (gain !== undefined && !step.slope && step.centre === step.x) {
        context.count('adjoint', 1);
        context.vector.combine(out, 1, step.x, -length * gain, step.pull);
      } else {
        outerGradient(out, block, step, context);
        context.vector.combine(out, 1, step.x, -length, out);
      }
      return prox(out, out, length);
    },
  };
}
