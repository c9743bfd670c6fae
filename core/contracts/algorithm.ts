import type { MonoTypeOperatorFunction } from 'rxjs';
import type { Context } from './context.js';
import type { Spec } from './plugin.js';
import type { Model } from './problem.js';

/** What an algorithm is asked to solve. */
export interface Setting {
  readonly model: Model;
  /** A point to begin at, in the form of the model. The arrays are not the algorithm's to change. */
  readonly start: { readonly x?: Float64Array; readonly multiplier?: Float64Array };
  readonly tolerance: number;
  /** The variants that will be applied, for an algorithm whose best form depends on them. */
  readonly variants?: readonly (keyof Variants<unknown>)[];
  /** The factor of the relaxation among them, for an algorithm whose step must make room for it. */
  readonly relaxation?: number;
  /** `iteration` is the number of finished iterations. */
  readonly clock: { readonly iteration: number };
}

/** An algorithm's best answer, in the form of the model, with its dual candidates. */
export interface Estimate {
  readonly x: Float64Array;
  /** The multiplier of a block problem, or the dual variables of the composite terms end to end. */
  readonly multiplier?: Float64Array;
  /** For f = loss(Ax): a dual candidate, in place of ∇loss(Ax). */
  readonly lossDual?: Float64Array;
  /**
   * Ax, ∇loss(Ax) and A*∇loss(Ax) if they were just computed from x, which saves the certificate its two products.
   * An entry of the last may be any value below its ℓ1 threshold, if the true one is known to be below it too.
   */
  readonly products?: Readonly<Record<'image' | 'lossGradient' | 'slope', Float64Array>>;
}

/** A feasible dual point θ that a check has found, and how good it is. */
export interface DualCertificate {
  /** A*θ */
  readonly slope: Float64Array;
  readonly gap: number;
}

/** What flows through the stages: the run owns it, and the stages update it in place. */
export interface AlgorithmState {
  readonly context: Context;
  /** The last iteration's fixed-point residual, and what it is small against. The stages keep both in slots. */
  readonly residual: { size: number; scale: number };
  /** Must not change any slot, since it is called only for events and checks. */
  estimate(): Estimate;
  /** What a smoothing method is minimising in the objective's place; NaN until its smoothing is final. */
  readonly smoothedObjective?: number;
  /** The iterations are so heavy that each deserves a convergence check. */
  readonly checkEveryIteration?: boolean;
  /** Receives the result of each scheduled check of a composite problem, for screening. */
  certified?(certificate: DualCertificate): void;
}

/** An RxJS operator that updates the state and passes it on, once for each time that it receives it. */
export type Stage<State> = MonoTypeOperatorFunction<State>;

/** Stages by name, in the order in which they run. A name with nothing behind it only marks a place. */
export type Stages<State> = Readonly<Record<string, Stage<State> | undefined | false>>;

/** Changes to a list of stages, each keyed by the name of an existing stage. */
export interface Edits<State> {
  readonly before?: Readonly<Record<string, Stage<State> | Stages<State>>>;
  readonly after?: Readonly<Record<string, Stage<State> | Stages<State>>>;
  /** `false` removes a stage. */
  readonly replace?: Stages<State>;
}

/** Where the standard variants enter an algorithm. */
export interface Variants<State> {
  readonly inertia?: (rule: Spec | number | undefined) => Edits<State>;
  readonly relaxation?: (factor: number) => Edits<State>;
  readonly linearization?: () => Edits<State>;
}

/** An algorithm set up for one run. */
export interface Assembly<State extends AlgorithmState = AlgorithmState> {
  readonly state: State;
  readonly stages: Stages<State>;
  readonly variants: Variants<State>;
  /** Raised when the meaning of the slots changes, so that older checkpoints become warm starts. */
  readonly version: number;
}
