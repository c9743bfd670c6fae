import type { Observable } from 'rxjs';
import type { Estimate } from './algorithm.js';
import type { ArrayInput, Space } from './arrays.js';
import type { Context } from './context.js';
import type { IterateEvent } from './events.js';
import type { Operator, OperatorInput } from './operator.js';
import type { Spec } from './plugin.js';
import type { Block } from './solvers.js';
import type { Coupling, Monotone, Term, TermInput } from './term.js';

/** Gives a variable's space where no operator, data or start does. */
export interface SpaceSpec {
  readonly shape?: readonly number[];
  readonly complex?: boolean;
  readonly channels?: boolean;
}

/** min f(x) + g(x) + Σ hᵢ(Bᵢx) */
export interface CompositeProblem extends SpaceSpec {
  readonly smooth?: TermInput;
  readonly regularizer?: TermInput;
  readonly composite?: readonly { readonly fn: TermInput; readonly operator?: OperatorInput }[];
}

/** min Σ fᵢ(xᵢ) + c(x₁…xₙ) subject to Σ Aᵢxᵢ = rhs, each xᵢ in its set. Aᵢ = I and rhs = 0 by default. */
export interface BlockProblem {
  readonly blocks: readonly (SpaceSpec & {
    readonly fn: TermInput;
    readonly operator?: OperatorInput;
    readonly set?: TermInput;
  })[];
  readonly rhs?: ArrayInput | Observable<ArrayInput>;
  readonly coupling?: Spec | Coupling;
}

/** 0 ∈ A(x) + B(x). A function stands for its subdifferential. */
export interface InclusionProblem extends SpaceSpec {
  readonly inclusion: readonly (TermInput | Monotone)[];
}

export type Problem = CompositeProblem | BlockProblem | InclusionProblem;

export interface CompositeTerm {
  readonly fn: Term;
  readonly operator: Operator;
}

export interface CompositeModel {
  readonly form: 'composite';
  readonly space: Space;
  readonly smooth?: Term;
  readonly regularizer?: Term;
  readonly composite: readonly CompositeTerm[];
}

export interface BlockModel {
  readonly form: 'blocks';
  /** All blocks end to end. */
  readonly space: Space;
  readonly blocks: readonly Block[];
  readonly rhs: Float64Array;
  readonly coupling?: Coupling;
}

export interface InclusionModel {
  readonly form: 'inclusion';
  readonly space: Space;
  readonly inclusion: readonly Monotone[];
}

/** A problem with its plugins created. */
export type Model = CompositeModel | BlockModel | InclusionModel;

/** The fields that a ready-made problem adds to its events, or changes in them. */
export type Presented = Partial<Pick<IterateEvent, 'x' | 'shape' | 'objective'>> & {
  readonly [field: string]: unknown;
};

/** A ready-made problem, put in one of the three forms. */
export interface PosedProblem {
  readonly problem: Problem;
  /** The default algorithm; without it the structure decides. */
  readonly algorithm?: Spec;
  /** The default tolerance. */
  readonly tolerance?: number;
  /** The default start. */
  readonly start?: Float64Array;
  /** The variable for a user's start, where `present` changes x. `event` is there when the start was one. */
  readonly variableOf?: (x: Float64Array, event: Partial<IterateEvent> | undefined) => Float64Array;
  /** A feasible point near x, at which the objective is then taken. It may return scratch memory. */
  readonly feasiblePoint?: (x: Float64Array) => Float64Array;
  /** The objective of a problem without constraints, where that is cheaper than term by term. */
  readonly objective?: (x: Float64Array) => number;
  /** A true lower bound on the optimum, in place of the generic one. */
  readonly lowerBound?: (estimate: Estimate) => number;
  /** The event's own fields. `x` is a fresh copy of the variable, which may be kept or changed; `multiplier` is only lent. */
  readonly present?: (x: Float64Array, multiplier?: Float64Array) => Presented;
  /**
   * For a problem solved in rounds: called with the last event of this round, it says how to pose the
   * next one, or nothing at the end. Only what `context.keep` holds outlives a round.
   */
  readonly next?: (last: IterateEvent) => ((context: Context) => PosedProblem) | undefined;
  /** Each round is a revision, with its own limits and final event, rather than a part of one solve. */
  readonly revisions?: boolean;
  /** Begin this round at `start`, and not where the last one ended. */
  readonly cold?: boolean;
  /** The status to report when this round is the last and has converged, if the rounds as a whole have not. */
  readonly outcome?: () => IterateEvent['status'];
}
