import type { AlgorithmState, Estimate, Setting } from '../../core/contracts/algorithm.js';
import type { Context } from '../../core/contracts/context.js';
import type { CompositeModel } from '../../core/contracts/problem.js';
import type { Smooth, Term } from '../../core/contracts/term.js';
import { unsuitable } from '../../core/needs.js';
import { builtIn } from '../../core/spec.js';

/** What the sweeps over a transform's coordinates share: f + g, the iterate, and the residual. */
export class SweepState implements AlgorithmState {
  readonly smooth: Smooth;
  readonly regularizer: Term;
  readonly x: Float64Array;
  /** Scratch of the size of x. */
  readonly gradient: Float64Array;
  /**
   * L‖x⁺ − x‖ against ‖∇f(0)‖. Each coordinate is optimal when it is left, and only the moves that follow
   * disturb its slope.
   */
  readonly residual: { size: number; scale: number };

  constructor(
    readonly context: Context,
    { model, start }: Setting,
  ) {
    const { smooth, regularizer, space } = model as CompositeModel;
    if (!smooth) throw unsuitable(context, 'a smooth term such as ½‖Ax − b‖²');
    this.smooth = smooth as Smooth;
    this.regularizer = regularizer ?? context.term(builtIn('zero'));
    this.x = context.slots({ x: context.allocate(space.size) }).x;
    this.gradient = context.allocate(space.size);
    context.uncounted(() => this.smooth.gradient(this.gradient, this.x));
    this.residual = context.slots({ size: 0, scale: context.vector.norm(this.gradient) });
    if (start.x) this.x.set(start.x);
  }

  /** Ends a sweep. It has read every column once and added every column once: the work of two products. */
  record(residual: number): void {
    this.residual.size = residual;
    this.residual.scale ||= residual;
    this.context.count('operator', 1);
    this.context.count('adjoint', 1);
    this.context.count('prox', 1);
  }

  estimate(): Estimate {
    return { x: this.x };
  }
}
