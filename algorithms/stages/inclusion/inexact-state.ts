import { splitInto } from '../../../core/arrays.js';
import type { Estimate, Setting } from '../../../core/contracts/algorithm.js';
import type { Context } from '../../../core/contracts/context.js';
import type { Spec } from '../../../core/contracts/plugin.js';
import type { InnerProblem, InnerSolver } from '../../../core/contracts/solvers.js';
import type { Hessian } from '../../../core/contracts/term.js';
import { unsuitable } from '../../../core/needs.js';
import { builtIn } from '../../../core/spec.js';
import { inclusionForm, type InclusionForm } from '../../forms/inclusion.js';
import { Balance, defaultPenalty, type Penalty } from '../balance.js';
import type { FixedPointState } from '../fixed-point.js';

/** x on the hard side, z on the easy side, and the multiplier p of x = z, in one flat array. */
export class InexactPoint {
  readonly flat: Float64Array;
  readonly #views: Float64Array[];

  constructor(context: Context, size: number) {
    this.flat = context.allocate(3 * size);
    this.#views = splitInto(this.flat, [size, size, size]);
  }

  get x(): Float64Array {
    return this.#views[0];
  }

  get z(): Float64Array {
    return this.#views[1];
  }

  get p(): Float64Array {
    return this.#views[2];
  }
}

function hessianProduct(
  { operator, symmetric, weight }: Hessian,
  shift: () => number,
  { vector, allocate }: Context,
): InnerProblem['hessianProduct'] {
  const image = allocate(operator?.range.size ?? 0);
  return (out, direction) => {
    operator?.apply(symmetric ? out : image, direction);
    if (!symmetric) operator?.adjoint(out, image);
    vector.combine(out, weight, operator ? out : direction, shift(), direction);
  };
}

/** The state of a splitting whose hard side is solved only to a relative error. */
export class InexactState implements FixedPointState<InexactPoint> {
  readonly form: InclusionForm;
  readonly slots: { current: InexactPoint; last: InexactPoint };
  readonly balance: Balance;
  readonly inner: InnerSolver;
  /** The subproblem's gradient y at x, and scratch for the trial multiplier p′. */
  readonly gradient: Float64Array;
  readonly trial: Float64Array;
  /** What the acceptance rule is shown. */
  readonly sizes = { error: 0, move: 0, mismatch: 0 };

  constructor(
    readonly context: Context,
    readonly setting: Setting,
    penalty: Penalty | undefined,
    solver: Spec | undefined,
  ) {
    const { size } = setting.model.space;
    const form = inclusionForm(context, setting, 0);
    if (!form.easy.resolvent) throw unsuitable(context, 'a resolvent of the first operator');
    this.form = form;
    this.slots = context.slots({
      current: new InexactPoint(context, size),
      last: new InexactPoint(context, size),
    });
    [this.gradient, this.trial] = [context.allocate(size), context.allocate(size)];
    const { x, z, p } = this.slots.current;
    if (setting.start.x) {
      x.set(setting.start.x);
      z.set(x);
      if (setting.model.form !== 'inclusion') form.slopeAt(p, setting.start);
      context.vector.scale(p, -1, p);
    }
    const usual = setting.model.form === 'inclusion' ? 'fixed' : 'residual-balancing';
    const travellers = {
      primal: () => this.slots.current.z,
      dual: () => this.slots.current.p,
      typical: () => form.typical(),
    };
    this.balance = new Balance(
      context,
      setting,
      penalty ?? defaultPenalty([form.easy.term], usual),
      () => form.suggestPenalty(),
      travellers,
    );
    this.inner = form.hard.apply ? this.#iterativeSolver(solver) : this.#exactSolver();
  }

  get residual(): { size: number; scale: number } {
    return this.balance.residual;
  }

  estimate(): Estimate {
    return this.form.report(this.slots.current.z);
  }

  /** For f(x) + ⟨p̂, x⟩ + (c/2)‖x − ẑ‖², or the equation that its gradient is 0. */
  #iterativeSolver(solver: Spec | undefined): InnerSolver {
    const { context, slots, balance } = this;
    const { vector } = context;
    const { apply, lipschitz, term } = this.form.hard;
    const problem: InnerProblem = {
      space: context.space,
      value:
        term?.value &&
        ((x) =>
          term.value!(x) +
          vector.dot(slots.last.p, x) +
          (balance.penalty / 2) * vector.squaredDistance(x, slots.last.z)),
      gradient(out, x) {
        apply!(out, x);
        vector.combine(out, 1, out, 1, slots.last.p);
        vector.addDifference(out, out, balance.penalty, x, slots.last.z);
      },
      hessianProduct: term?.hessian && hessianProduct(term.hessian, () => balance.penalty, context),
      curvature: () => ({
        smallest: balance.penalty,
        largest: balance.penalty + (lipschitz?.() ?? Infinity),
      }),
    };
    return context.plugin(
      'inner-solver',
      solver ??
        builtIn(
          problem.hessianProduct ? 'conjugate-gradient' : problem.value ? 'l-bfgs' : 'gradient-descent',
        ),
      problem,
    );
  }

  /** A side known only by its resolvent is solved in one step, with no error. */
  #exactSolver(): InnerSolver {
    const { context, slots, balance } = this;
    const { resolvent, term } = this.form.hard;
    if (!resolvent || term?.properties?.asynchronous)
      throw unsuitable(context, 'the values or a synchronous resolvent of each operator');
    return {
      start: (_, gradient) => void gradient.fill(0),
      advance(x) {
        context.vector.combine(x, 1, slots.last.z, -1 / balance.penalty, slots.last.p);
        resolvent(x, x, 1 / balance.penalty);
      },
    };
  }
}
