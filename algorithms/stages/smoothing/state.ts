import { splitInto } from '../../../core/arrays.js';
import type { AlgorithmState, Estimate, Setting } from '../../../core/contracts/algorithm.js';
import type { Context } from '../../../core/contracts/context.js';
import type { CompositeModel } from '../../../core/contracts/problem.js';
import type { Term } from '../../../core/contracts/term.js';
import { nameOf } from '../../../core/context/adopt.js';
import { demand, unsuitable } from '../../../core/needs.js';
import { multiplierSize } from '../../../core/run/start.js';
import { constraintSet, findConstraint } from '../../forms/constraint.js';
import { aimAt, attractor, withScratch } from '../../forms/scale.js';
import { Envelope } from './envelope.js';
import { deferringProjector, plainProjector, type Projector } from './projector.js';

const isSet = (term: Term | undefined): boolean => term?.properties?.set === true && !term.gradient;

/** The state of Nesterov's smoothing: every norm is replaced by its envelope, and one set is projected on. */
export class SmoothingState implements AlgorithmState {
  readonly smooth: Term | undefined;
  readonly envelopes: Envelope[] = [];
  readonly projector: Projector;
  readonly residual: { size: number; scale: number };
  /** Points are in the projector's form: x is where the gradient is taken, and y the feasible output. */
  readonly slots: Record<'x' | 'y' | 'anchor' | 'sum' | 'duals', Float64Array> & {
    count: number;
    smoothing: number;
    value: number;
    final: boolean;
  };
  /** The gradient at x, the anchored step z, and the y before this one. */
  readonly scratch: Record<'gradient' | 'z' | 'lastY' | 'product', Float64Array>;
  /** The part of `slots.duals` that belongs to the constraint. */
  readonly constraintDual: Float64Array | undefined;
  readonly size: number;
  readonly #multiplier: Float64Array;

  constructor(
    readonly context: Context,
    readonly setting: Setting,
    defer: boolean | undefined,
  ) {
    const model = setting.model as CompositeModel;
    const { smooth, regularizer, composite, space } = model;
    const { allocate } = context;
    const constraint = findConstraint(model);
    const size = space.size;
    this.size = size;
    this.smooth = smooth;
    const canDefer = constraint?.operator.properties?.orthogonalRows !== undefined;
    const set = constraint ? undefined : isSet(regularizer) ? regularizer : undefined;
    context.note('deferred', Boolean(defer && canDefer));
    this.projector =
      constraint && canDefer && defer
        ? deferringProjector(constraint, context)
        : plainProjector(size, context, constraint ? constraintSet(context, constraint) : set);

    const duals = allocate(multiplierSize(model) + size);
    const parts = splitInto(duals, [...composite.map(({ operator }) => operator.range.size), size]);
    this.#multiplier = duals.subarray(0, duals.length - size);
    this.constraintDual = constraint && parts[constraint.index];
    [...composite, { fn: regularizer, operator: undefined }].forEach(({ fn, operator }, i) => {
      if (!fn || fn === set || i === constraint?.index) return;
      if (isSet(fn) || !fn.properties?.convex)
        throw unsuitable(
          context,
          `convex penalties and at most one set, ‖Ax − b‖ ≤ σ or a regularizer; '${nameOf(fn)}' is neither`,
        );
      demand(context, fn, 'each penalty', ['prox', 'value']);
      if (fn.value!(parts[i].fill(-1)) === Infinity)
        throw unsuitable(context, `penalties that are finite everywhere, and '${nameOf(fn)}' is not`);
      this.envelopes.push(new Envelope(context, fn, operator, parts[i].fill(0)));
    });

    const [x, y, anchor, sum, gradient, z, lastY] = Array.from({ length: 7 }, () =>
      allocate(this.projector.length),
    );
    this.slots = context.slots({ x, y, anchor, sum, duals, count: 0, smoothing: 0, value: NaN, final: true });
    this.scratch = { gradient, z, lastY, product: allocate(size) };
    this.residual = context.slots({ size: 0, scale: 0 });
    const first = y.subarray(0, size);
    if (setting.start.x) first.set(setting.start.x);
    else
      withScratch(context, (scratch) =>
        constraint
          ? aimAt(first, constraint.b, constraint.operator, scratch)
          : smooth && attractor(first, smooth, scratch),
      );
    this.projector.lift(y);
    this.projector.project(y, 1);
    this.restart();
  }

  get lipschitz(): number {
    return (
      this.envelopes.reduce(
        (sum, envelope) => sum + envelope.lipschitz(this.slots.smoothing),
        this.smooth?.lipschitz!() ?? 0,
      ) || 1
    );
  }

  get smoothedObjective(): number {
    return this.slots.final ? this.slots.value : NaN;
  }

  /** Begins the method afresh, with y as its start and its anchor. */
  restart(): void {
    const { x, y, anchor, sum } = this.slots;
    this.projector.settle(y);
    x.set(y);
    anchor.set(y);
    sum.fill(0);
    this.slots.count = 0;
  }

  estimate(): Estimate {
    const point = this.scratch.z;
    point.set(this.slots.y);
    this.projector.settle(point);
    return { x: point.subarray(0, this.size), multiplier: this.#multiplier };
  }
}
