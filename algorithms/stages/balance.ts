import type { Setting } from '../../core/contracts/algorithm.js';
import { relative } from '../../core/certificates/certifier.js';
import type { Context } from '../../core/contracts/context.js';
import type { Spec } from '../../core/contracts/plugin.js';
import type { PenaltyRule, PenaltyView } from '../../core/contracts/rules.js';
import type { Block } from '../../core/contracts/solvers.js';
import type { Term } from '../../core/contracts/term.js';
import { option, z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';

/** A penalty rule, or a fixed penalty. */
export type Penalty = Spec | number;

export const penaltyOption = (
  description = 'a penalty rule, or a fixed penalty β',
): z.ZodOptional<z.ZodType<Penalty, Penalty>> =>
  z
    .union([z.number().positive(), option.spec('penalty')])
    .describe(description)
    .optional();

/**
 * The `adaptive` rule, unless a function is known not to be convex or its prox is a heuristic. Those settle only
 * under a penalty that is large enough, so theirs grows while the constraint lags, and never falls.
 */
export function defaultPenalty(terms: readonly (Term | undefined)[], adaptive: string): Spec {
  const unruly = terms.some(
    (term) => term?.properties?.convex === false || term?.properties?.accuracy === 'heuristic',
  );
  return unruly ? builtIn('geometric', { every: 5, times: 100, balance: 0.3 }) : builtIn(adaptive);
}

/** Where the optimal x or y is 0 its scale vanishes with the residual, so it counts as this much of its peak. */
const SHRINKAGE = 1e-4;
/** An adaptive penalty stays within this factor of its first value, so that an infeasible run cannot overflow it. */
const FURTHEST = 1e8;

/** The two things that travel: the primal side (in the units of Ax, once multiplied by `gain`) and the multiplier. */
export interface Travellers {
  readonly primal: () => Float64Array;
  readonly dual: () => Float64Array;
  readonly gain?: () => number;
  /** How far each has come from the given values, squared, where that is not the plain distance. */
  readonly travelled?: (primal: Float64Array, dual: Float64Array) => ArrayLike<number>;
  /** The size of the primal side that the data suggest, or 0 if they suggest none. */
  readonly typical: () => number;
}

/** The penalty of a splitting method, and the primal and dual residuals by which a rule adapts it. */
export class Balance implements PenaltyView {
  /** For the run: the larger relative residual, in the primal residual's units so that growth shows. */
  readonly residual: { size: number; scale: number };
  readonly #slots;
  readonly #rule: PenaltyRule;
  readonly #marks: { primal: Float64Array; dual: Float64Array };

  constructor(
    readonly context: Context,
    readonly setting: Setting,
    penalty: Penalty,
    suggest: () => number,
    readonly travellers: Travellers,
    blocks: readonly Block[] = [],
  ) {
    this.#rule = context.plugin(
      'penalty',
      typeof penalty === 'number' ? builtIn('fixed', { value: penalty }) : penalty,
      { blocks },
    );
    const first = this.#rule.initial(suggest);
    this.residual = context.slots({ size: 0, scale: 0 });
    this.#slots = context.slots({
      penalty: first,
      first,
      primal: 1,
      dual: 1,
      primalPeak: 0,
      dualPeak: 0,
      fromData: false,
    });
    const mark = (traveller: Float64Array): Float64Array => {
      const copy = context.allocate(this.adapts ? traveller.length : 0);
      if (this.adapts && setting.start.x) copy.set(traveller);
      return copy;
    };
    this.#marks = context.slots({ primal: mark(travellers.primal()), dual: mark(travellers.dual()) });
  }

  get adapts(): boolean {
    return this.#rule.update !== undefined;
  }

  get iteration(): number {
    return this.setting.clock.iteration;
  }

  get penalty(): number {
    return this.#slots.penalty;
  }

  set penalty(value: number) {
    this.#slots.penalty = value;
  }

  get primalResidual(): number {
    return this.#slots.primal;
  }

  get dualResidual(): number {
    return this.#slots.dual;
  }

  /** Takes an iteration's residuals, each with the size against which it is small. */
  record(primal: number, primalScale: number, dual: number, dualScale: number): void {
    const slots = this.#slots;
    if (this.iteration === 0 && this.setting.start.x) {
      // From a start, the peaks would measure the start: far too much, or at a solution mere rounding.
      slots.primalPeak = this.travellers.typical();
      slots.dualPeak = slots.primalPeak * slots.penalty * (this.travellers.gain?.() ?? 1);
      slots.fromData = slots.primalPeak > 0;
    }
    if (!slots.fromData) {
      slots.primalPeak = Math.max(slots.primalPeak, primalScale, primal);
      slots.dualPeak = Math.max(slots.dualPeak, dualScale, dual);
    }
    const scale = Math.max(primalScale, primal, SHRINKAGE * slots.primalPeak);
    slots.primal = relative(primal, scale);
    slots.dual = relative(dual, Math.max(dualScale, dual, SHRINKAGE * slots.dualPeak));
    this.residual.scale = scale === 0 ? slots.dualPeak : scale;
    this.residual.size = Math.max(slots.primal, slots.dual) * this.residual.scale;
  }

  travelRatio(): number {
    const { primal, dual, gain } = this.travellers;
    const { squaredDistance } = this.context.vector;
    const marks = this.#marks;
    const moved = this.travellers.travelled?.(marks.primal, marks.dual) ?? [
      squaredDistance(primal(), marks.primal),
      squaredDistance(dual(), marks.dual),
    ];
    marks.primal.set(primal());
    marks.dual.set(dual());
    return moved[0] > 0 && moved[1] > 0 ? Math.sqrt(moved[1] / moved[0]) / (gain?.() ?? 1) : NaN;
  }

  /** Lets the rule choose the next penalty, and returns the factor by which that has changed. */
  retune(): number {
    const { penalty, first } = this.#slots;
    this.penalty = Math.min(
      Math.max(this.#rule.update?.(this) ?? penalty, first / FURTHEST),
      first * FURTHEST,
    );
    return this.penalty / penalty;
  }
}
