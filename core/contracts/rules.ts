import type { Residuals } from './events.js';
import type { Block } from './solvers.js';
import type { Term } from './term.js';

/** A point of a gradient method for f + g. Each quantity is computed when first asked for. */
export interface Iterate {
  readonly x: Float64Array;
  /** ∇f(x) */
  gradient(): Float64Array;
  /** f(x) */
  value(): number;
  /** f(x) + g(x) */
  objective(): number;
}

export interface StepSubject {
  readonly smooth: Term;
  readonly regularizer: Term;
}

/** What a step rule sees. */
export interface StepView {
  /** The number of finished iterations. */
  readonly iteration: number;
  /** The step last tried; 0 before the first. */
  readonly step: number;
  readonly current: Iterate;
  readonly previous: Iterate;
  /** Where the gradient step starts: `current`, or a point ahead of it under momentum. */
  readonly base: Iterate;
  /** Where the step last tried ends. */
  readonly trial: Iterate;
  /** The curvature of f between `base` and `trial`: 2(f(trial) − its linear model)/‖trial − base‖². */
  trialCurvature(): number;
  /** The curvature of f at `base` along the steepest descent of f + g; it costs one product. */
  descentCurvature(): number;
}

/** Chooses the step of a gradient method. */
export interface StepRule {
  /** The step to try first. */
  readonly propose: (view: StepView) => number;
  /** After a trial: a shorter step to try instead, or nothing to accept it. */
  readonly revise?: (view: StepView) => number | undefined;
}

export interface PenaltySubject {
  /** The blocks of an ADMM; empty for a primal-dual method. */
  readonly blocks: readonly Block[];
}

/** What a penalty rule sees after an iteration. Residuals are relative. */
export interface PenaltyView {
  readonly iteration: number;
  readonly penalty: number;
  /** How far the constraint is from being met; a larger penalty lowers it. */
  readonly primalResidual: number;
  /** How far the blocks are from optimal; a smaller penalty lowers it. */
  readonly dualResidual: number;
  /** The distance moved by the multiplier over that moved by Ax since this was last called; NaN if either is 0. */
  travelRatio(): number;
  /** For a proximal weight: the step's margin of contraction, which must be positive. */
  readonly contraction?: number;
}

/** Chooses the penalty β of an ADMM, the dual step of a primal-dual method, or a proximal weight. */
export interface PenaltyRule {
  /** The first value; `suggest` works one out from the data's scale. */
  readonly initial: (suggest: () => number) => number;
  /** The value for the next iteration; absent for a constant one. */
  readonly update?: (view: PenaltyView) => number;
}

export interface MomentumSubject {
  /** The length of the vector that is extrapolated. */
  readonly size: number;
  /** Whether the view will have `gradients`. */
  readonly hasGradients: boolean;
}

/** What a momentum rule sees. */
export interface MomentumView {
  /** The number of finished iterations. */
  readonly iteration: number;
  /** The squared length of the move that the coefficient will multiply. */
  squaredMove(): number;
  /** The newest gradient, the one before, and the last search direction. */
  gradients?(): { current: Float64Array; previous: Float64Array; direction: Float64Array };
}

/** Chooses the β of x + β(x − x⁻), or replaces that extrapolation by its own. */
export interface MomentumRule {
  /** Called once an iteration. */
  readonly coefficient: (view: MomentumView) => number;
  /** Moves x in place, in lieu of a coefficient, and says whether it did. */
  readonly extrapolate?: (x: Float64Array) => boolean;
  /** Forgets the history. */
  readonly restart?: () => void;
  /** An upper bound on the coefficients, where one is known. */
  readonly bound?: number;
}

/** What a stopping rule sees after an iteration. Arrays are valid only during the call. */
export interface Progress {
  readonly iteration: number;
  /** The variable; for a block problem, all blocks end to end. */
  x(): Float64Array;
  multiplier(): Float64Array | undefined;
  objective(): number;
  /** What a smoothing method is minimising in the objective's place; NaN until its smoothing is final. */
  smoothedObjective(): number | undefined;
  /** The duality gap now, where one can be had; it costs about an iteration. */
  gap(): number | undefined;
  /** The algorithm's own relative residual, and the constraint's. */
  residuals(): Residuals;
}

export interface StoppingRule {
  /** Called once before the first iteration. */
  readonly begin?: (progress: Progress) => void;
  /** Called after each iteration. */
  readonly done: (progress: Progress) => boolean;
}

/** What an acceptance rule sees after each inner step of an inexact method with penalty c. */
export interface AcceptanceView {
  readonly iteration: number;
  readonly penalty: number;
  /** The inner iterate, and the gradient of the subproblem there. */
  readonly x: Float64Array;
  readonly gradient: Float64Array;
  /** ‖gradient‖ */
  readonly error: number;
  /** a = ‖p′ − p̂ − c(z − ẑ)‖, the length of the step that acceptance would make. */
  readonly move: number;
  /** d = c‖x − z‖ */
  readonly mismatch: number;
}

/** Decides when an inner solver has done enough. */
export interface AcceptanceRule {
  readonly accepts: (view: AcceptanceView) => boolean;
  /** Called once for each subproblem, with its last view. */
  readonly accepted?: (view: AcceptanceView) => void;
  /** The outer step for which the rule proves convergence; `'projection'` by default. */
  readonly correction?: 'projection' | 'extragradient' | 'none';
}
