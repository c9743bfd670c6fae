import { splitInto } from '../../../core/arrays.js';
import type { Estimate, Setting } from '../../../core/contracts/algorithm.js';
import type { Context } from '../../../core/contracts/context.js';
import { multiplierSize } from '../../../core/run/start.js';
import type { PrimalDualForm } from '../../forms/primal-dual.js';
import { aimAt, attractor, balancingPenalty, withScratch } from '../../forms/scale.js';
import { Balance, type Penalty } from '../balance.js';
import type { FixedPointState } from '../fixed-point.js';

/** x, the dual variables y, the pull Σ Bᵢ*yᵢ, and any further vectors like x, in one flat array. */
export class PrimalDualPoint {
  readonly flat: Float64Array;
  readonly #views: Float64Array[];
  readonly #duals: Float64Array[];

  constructor(context: Context, size: number, dualSizes: readonly number[], extras: number) {
    const sizes = [
      size,
      dualSizes.reduce((total, length) => total + length, 0),
      size,
      ...Array<number>(extras).fill(size),
    ];
    this.flat = context.allocate(sizes.reduce((total, length) => total + length));
    this.#views = splitInto(this.flat, sizes);
    this.#duals = splitInto(this.y, dualSizes);
  }

  get x(): Float64Array {
    return this.#views[0];
  }

  get y(): Float64Array {
    return this.#views[1];
  }

  get pull(): Float64Array {
    return this.#views[2];
  }

  /** y, term by term. */
  get duals(): Float64Array[] {
    return this.#duals;
  }

  extra(index: number): Float64Array {
    return this.#views[3 + index];
  }
}

export interface PrimalDualOptions {
  /** Chooses the dual step σ. */
  readonly dualStep: Penalty;
  /** How many further vectors each point has. */
  readonly extras?: number;
}

/** The state of a primal-dual method for f(x) + g(x) + Σ hᵢ(Bᵢx). */
export class PrimalDualState implements FixedPointState<PrimalDualPoint> {
  readonly slots: { current: PrimalDualPoint; last: PrimalDualPoint };
  /** The dual step of term i is σ·weights[i], so that operators in different units weigh the same. */
  readonly weights: readonly number[];
  /** Σ weightᵢ‖Bᵢ‖²: the steps are stable while τσ times this is at most 1. */
  readonly squaredNorm: number;
  readonly balance: Balance;
  /** What the last dual step measured: ‖Δy‖/σ, ‖Bx‖ and the largest ‖Bᵢ*yᵢ‖. */
  readonly measured = { mismatch: 0, image: 0, pull: 0 };
  /** Scratch like x, and like each y. */
  readonly scratch: {
    readonly x: Float64Array;
    readonly product: Float64Array;
    readonly duals: Float64Array[];
    readonly spares: Float64Array[];
  };
  readonly #ownDuals: number;

  constructor(
    readonly context: Context,
    readonly setting: Setting,
    readonly form: PrimalDualForm,
    { dualStep, extras = 0 }: PrimalDualOptions,
  ) {
    const { size } = setting.model.space;
    const dualSizes = form.terms.map(({ operator }) => operator.range.size);
    const [current, last] = [0, 1].map(() => new PrimalDualPoint(context, size, dualSizes, extras));
    this.slots = context.slots({ current, last });
    const scratch = (length: number): Float64Array => context.workspace.allocate(length, { zeroed: false });
    this.scratch = {
      x: scratch(size),
      product: scratch(size),
      duals: dualSizes.map(scratch),
      spares: dualSizes.map(scratch),
    };
    const squares = form.terms.map(({ operator }) => context.norm(operator) ** 2 || 1);
    this.weights = squares.map((square) => squares[0] / square);
    this.squaredNorm = squares.length * (squares[0] ?? 0) || 1;
    this.#ownDuals = multiplierSize(setting.model);
    this.#placeStart();
    const travellers = {
      primal: () => this.slots.current.x,
      dual: () => this.slots.current.y,
      gain: () => Math.sqrt(this.squaredNorm),
      typical: () =>
        Math.sqrt(this.squaredNorm) *
        withScratch(context, (scratch) => context.vector.norm(this.#probe(scratch))),
    };
    this.balance = new Balance(context, setting, dualStep, () => this.#suggestDualStep(), travellers);
  }

  get residual(): { size: number; scale: number } {
    return this.balance.residual;
  }

  estimate(): Estimate {
    const { x, y, duals } = this.slots.current;
    return {
      x,
      multiplier: y.subarray(0, this.#ownDuals),
      lossDual: this.form.endsWithLoss ? duals.at(-1) : undefined,
    };
  }

  /** Recomputes the pull of `current` from its y. */
  updatePull(): void {
    const { vector } = this.context;
    const { pull, duals } = this.slots.current;
    this.measured.pull = 0;
    this.form.terms.forEach(({ operator }, i) => {
      const product = i === 0 ? pull : this.scratch.product;
      operator.adjoint(product, duals[i]);
      this.measured.pull = Math.max(this.measured.pull, vector.norm(product));
      if (i > 0) vector.combine(pull, 1, pull, 1, product);
    });
  }

  /** A point that the data draw x to; 0 if they draw it nowhere. */
  #probe(context: Context): Float64Array {
    const { smooth, regularizer, terms } = this.form;
    const x = context.allocate(this.slots.current.x.length);
    for (const { fn, operator } of terms) {
      const image = context.allocate(operator.range.size);
      if (attractor(image, fn, context) && aimAt(x, image, operator, context)) return x;
    }
    if (!smooth || !attractor(x, smooth, context)) attractor(x, regularizer, context);
    return x;
  }

  #suggestDualStep(): number {
    const { smooth, regularizer, terms } = this.form;
    return withScratch(this.context, (context) => {
      const x = this.#probe(context);
      if (context.vector.maxAbs(x) === 0) x.set(this.setting.start.x ?? x.fill(1));
      const squaredSize = this.squaredNorm * context.vector.dot(x, x);
      const direct = (smooth ? [smooth, regularizer] : [regularizer]).map((fn) => ({
        fn,
        at: x,
        squaredSize,
      }));
      const composed = terms.map(({ fn, operator }) => {
        const at = context.allocate(operator.range.size);
        operator.apply(at, x);
        return { fn, at, squaredSize };
      });
      return balancingPenalty([...direct, ...composed], context);
    });
  }

  #placeStart(): void {
    const { x, multiplier } = this.setting.start;
    const { current } = this.slots;
    const loss = this.form.endsWithLoss ? this.form.terms.at(-1) : undefined;
    if (x) current.x.set(x);
    if (multiplier) current.y.set(multiplier);
    if (x && loss?.fn.gradient) {
      const image = this.scratch.duals.at(-1)!;
      loss.operator.apply(image, x);
      loss.fn.gradient(current.duals.at(-1)!, image);
    }
    if (multiplier ?? (x && loss)) this.updatePull();
  }
}
