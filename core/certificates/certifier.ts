import type { DualCertificate, Estimate } from '../contracts/algorithm.js';
import type { Conjugate, Term } from '../contracts/term.js';

export interface Measure {
  /** The objective without its constraints. */
  readonly objective: number;
  /** How far the constraints are from being met, relative to their size. */
  readonly feasibility: number;
  /** ‖multiplier‖·‖violation‖: about how far the violation may put the objective below the optimum. */
  readonly price: number;
}

/** Judges estimates by the problem alone, trusting none of the algorithm's caches. */
export interface Certifier {
  /** Whether every term has a value. */
  readonly hasObjective: boolean;
  measure(estimate: Estimate): Measure;
  /**
   * A true lower bound on the optimum from the estimate last measured. Nothing means that this problem gives
   * none, so residuals must decide; −Infinity, that it gives none yet.
   */
  bound(estimate: Estimate): number | undefined;
  /** Where there is no bound: how far the objective visibly is from settled. 0 proves nothing. */
  shortfall?(estimate: Estimate): number;
  /** Whether the estimate last measured is as close to feasible as any point is. */
  leastViolation(estimate: Estimate): boolean;
  /** Whether a search of its own, of at most so many products, proves that no point meets the constraints. */
  provesInfeasible?(estimate: Estimate, steps: number, tolerance: number): boolean;
  /** A*θ at the dual point of the last bound. */
  dualSlope?(): DualCertificate['slope'] | undefined;
}

/** A violation whose gradient is this small, relative to what it could be, cannot be lowered. */
export const STATIONARY = 1e-9;

/** The conjugate of a convex term: only that gives a bound which closes. */
export function conjugateOf(term: Term | undefined): Conjugate | undefined {
  return term?.properties?.convex ? term.conjugate : undefined;
}

/** A ratio in which 0/0 is 0. */
export function relative(size: number, scale: number): number {
  return size === 0 ? 0 : size / Math.max(scale, size * Number.EPSILON);
}
