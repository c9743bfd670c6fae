import type { Context } from '../../core/contracts/context.js';
import type { Block, BlockSolver, BlockStep } from '../../core/contracts/solvers.js';
import { demand } from '../../core/needs.js';
import { builtIn } from '../../core/spec.js';
import { outerGradient } from './by-prox.js';
import { restrictedProx } from './restricted.js';

export interface Effort {
  /** The factor by which the inner residual must fall, from its value at the block's last point. */
  readonly reduction: number;
  readonly steps: number;
}

/** The step's smooth part but f, as a function of u: ⟨slope₀, u − x⟩ + (penalty/2)‖A(u − x)‖² + (damping/2)‖u − x‖². */
class Surround {
  step!: BlockStep;
  readonly #slope: Float64Array;
  readonly #move: Float64Array;
  readonly #image: Float64Array;

  constructor(
    readonly block: Block,
    readonly context: Context,
  ) {
    [this.#slope, this.#move] = [0, 1].map(() => context.allocate(block.operator.domain.size));
    this.#image = context.allocate(block.operator.range.size);
  }

  pose(step: BlockStep): void {
    this.step = step;
    outerGradient(this.#slope, this.block, step, this.context);
  }

  get largestCurvature(): number {
    return this.step.penalty * this.context.norm(this.block.operator) ** 2 + this.step.damping;
  }

  value(u: Float64Array): number {
    const { dot } = this.context.vector;
    this.#measure(u);
    return (
      dot(this.#slope, this.#move) +
      (this.step.penalty * dot(this.#image, this.#image) + this.step.damping * dot(this.#move, this.#move)) /
        2
    );
  }

  gradient(out: Float64Array, u: Float64Array): void {
    const { combine } = this.context.vector;
    this.#measure(u);
    this.block.operator.adjoint(out, this.#image);
    combine(out, this.step.penalty, out, this.step.damping, this.#move);
    combine(out, 1, out, 1, this.#slope);
  }

  #measure(u: Float64Array): void {
    this.context.vector.combine(this.#move, 1, u, -1, this.step.x);
    this.block.operator.apply(this.#image, this.#move);
  }
}

/** L-BFGS on a smooth block. */
function smoothSolve(surround: Surround, { reduction, steps }: Effort): BlockSolver['solve'] {
  const { block, context } = surround;
  const { vector, allocate } = context;
  const { fn } = block;
  const space = block.operator.domain;
  const [gradient, own] = [allocate(space.size), allocate(space.size)];
  const inner = context.plugin('inner-solver', builtIn('l-bfgs'), {
    space,
    value: (u) => fn.value!(u) + surround.value(u),
    gradient(out, u) {
      fn.gradient!(own, u);
      surround.gradient(out, u);
      vector.combine(out, 1, out, 1, own);
    },
    curvature: () => ({
      smallest: surround.step.damping,
      largest: surround.largestCurvature + (fn.lipschitz?.() ?? Infinity),
    }),
  });
  return (out, step) => {
    surround.pose(step);
    out.set(step.x);
    inner.start(out, gradient);
    const goal = Math.max(reduction * vector.norm(gradient), 1e-14 * vector.norm(own));
    for (let taken = 0; taken < steps && vector.norm(gradient) > goal; taken++) inner.advance(out, gradient);
  };
}

/** Accelerated proximal gradient steps with restart, on a block with a prox. */
function proximalSolve(surround: Surround, { reduction, steps }: Effort): BlockSolver['solve'] {
  const { block, context } = surround;
  const { vector, allocate } = context;
  demand(context, block.fn, "the block's function", ['prox']);
  const prox = restrictedProx(block, context);
  const [ahead, next] = [0, 1].map(() => allocate(block.operator.domain.size));
  return (out, step) => {
    surround.pose(step);
    const length = 1 / (surround.largestCurvature || 1);
    out.set(step.x);
    ahead.set(step.x);
    let goal = 0;
    for (let taken = 0, streak = 0; taken < steps; taken++, streak++) {
      surround.gradient(next, ahead);
      vector.combine(next, 1, ahead, -length, next);
      prox(next, next, length);
      const moved = vector.squaredDistance(next, ahead);
      if (vector.dotDifferences(ahead, next, next, out) > 0) streak = 0;
      vector.addDifference(ahead, next, streak / (streak + 3), next, out);
      out.set(next);
      goal ||= Math.max(reduction ** 2 * moved, 1e-30 * vector.dot(out, out));
      if (!(moved > goal)) return;
    }
  };
}

/** The block's step by an inner iteration that starts at its last point. */
export function solveByIteration(block: Block, effort: Effort, context: Context): BlockSolver['solve'] {
  const { fn, set } = block;
  const smooth = fn.gradient && fn.value && !set;
  context.note('method', smooth ? 'l-bfgs' : 'accelerated proximal gradient');
  return (smooth ? smoothSolve : proximalSolve)(new Surround(block, context), effort);
}
