import { relative, type Certifier, type Measure } from '../certificates/certifier.js';
import type { AlgorithmState, Estimate } from '../contracts/algorithm.js';
import type { Context } from '../contracts/context.js';
import type { IterateEvent, Status } from '../contracts/events.js';
import { DivergenceError } from '../errors.js';

const DIVERGED = 1e10;
/** The first iterations set the size against which growth is judged. */
const SETTLING = 5;
/** Below this a residual that no longer falls is rounding noise. */
const NOISE = 1e-10;
const IDLE_CHECKS = 8;
const FIRST_SEARCH = 100;
/** The heap never gives pages back, so a longer vector that is read only once stays outside it. */
const LONGEST_RESIDENT = 2 ** 22;

/** What can be said of a run without looking at its limits. */
export type Verdict = Exclude<Status, 'max-iterations' | 'time-limit'>;

export type Figures = Pick<IterateEvent, 'objective' | 'gap' | 'residuals'>;

/** Watches a run: it keeps the best lower bound, and decides when the run has converged, stalled or diverged. */
export class Monitor {
  readonly #seen;
  #rounding: number | undefined;

  constructor(
    readonly context: Context,
    readonly certifier: Certifier,
    readonly state: AlgorithmState,
    readonly tolerance: number,
  ) {
    this.#seen = context.slots({
      bound: -Infinity,
      bounded: false,
      nextCheck: 0,
      firstSize: 0,
      bestResidual: Infinity,
      bestGap: Infinity,
      bestViolation: Infinity,
      lastViolation: Infinity,
      searchedAt: 0,
      searchedViolation: Infinity,
      improvedAt: 0,
      idleChecks: 0,
    });
  }

  /** Looks at every iteration, so it costs nothing but a comparison. */
  watch(iteration: number): void {
    const { size, scale } = this.state.residual;
    const seen = this.#seen;
    if (!Number.isFinite(size)) throw nonFinite(iteration);
    if (iteration <= SETTLING || seen.firstSize === 0) seen.firstSize = Math.max(seen.firstSize, size, scale);
    else if (size > DIVERGED * seen.firstSize) {
      throw new DivergenceError(
        `The run diverged at iteration ${iteration}: its residual has grown more than 1e10 times. Use a shorter step, less inertia, or the default parameters.`,
        iteration,
      );
    }
  }

  isDue(iteration: number): boolean {
    return iteration >= this.#seen.nextCheck;
  }

  /** The algorithm's own relative residual; 1 before it has run. */
  residual(iteration: number): number {
    const { size, scale } = this.state.residual;
    return iteration === 0 ? 1 : relative(size, scale);
  }

  measure(estimate: Estimate, iteration: number): Measure {
    const measure = this.certifier.measure(estimate);
    if (Number.isNaN(measure.feasibility) || (this.certifier.hasObjective && Number.isNaN(measure.objective)))
      throw nonFinite(iteration);
    return measure;
  }

  /** Improves the bound from the estimate last measured, and returns this estimate's own. */
  tighten(estimate: Estimate): number | undefined {
    const bound = this.certifier.bound(estimate);
    this.#seen.bounded = bound !== undefined;
    if (bound !== undefined && bound > this.#seen.bound) this.#seen.bound = bound;
    return bound;
  }

  figures({ objective, feasibility }: Measure, iteration: number): Figures {
    const { bound, bounded } = this.#seen;
    if (!bounded || !Number.isFinite(objective - bound))
      return { objective, residuals: { optimality: this.residual(iteration), feasibility } };
    const gap = Math.max(0, objective - bound);
    return {
      objective,
      gap,
      residuals: {
        optimality: relative(
          gap,
          Math.max(Math.abs(objective), this.#roundingLevel() / (this.tolerance || 1)),
        ),
        feasibility,
      },
    };
  }

  /** Whether the estimate keeps the promise of `'converged'`, given that the bound has just been tightened. */
  isConverged(estimate: Estimate, { objective, feasibility, price }: Measure, iteration: number): boolean {
    const { tolerance } = this;
    const { bound, bounded } = this.#seen;
    if (tolerance === 0 || feasibility > tolerance || objective === Infinity) return false;
    const allowed = (optimum: number): number =>
      Math.max(
        tolerance * Math.min(Math.abs(objective), Math.abs(optimum)),
        this.#roundingLevel() + 16 * Number.EPSILON * Math.abs(objective),
      );
    if (bounded) return Math.max(objective - bound, price) <= allowed(bound);
    const residual = this.residual(iteration);
    if (residual > tolerance) return false;
    // Where the optimum and the objective at x = 0 are both 0, no shortfall is small beside them.
    if (residual <= Number.EPSILON || !this.certifier.hasObjective) return true;
    const shortfall = this.certifier.shortfall?.(estimate) ?? 0;
    return shortfall === 0 || shortfall <= allowed(objective);
  }

  /** A scheduled check: the one place, besides the stages, where the run's course is decided. */
  check(estimate: Estimate, measure: Measure, iteration: number): Verdict {
    const bound = this.tighten(estimate);
    if (this.isConverged(estimate, measure, iteration)) {
      // Under a stop rule of its own the run goes on.
      this.#schedule(iteration, Infinity);
      return 'converged';
    }
    const slope = this.state.certified && this.certifier.dualSlope?.();
    if (slope && bound !== undefined && bound > -Infinity) {
      this.state.certified?.({
        slope,
        gap: Math.max(0, measure.objective - bound) + this.#roundingLevel() + 1e-14 * Math.abs(bound),
      });
    }
    const { optimality, feasibility } = this.figures(measure, iteration).residuals;
    this.#schedule(iteration, Math.max(optimality, feasibility));
    if (this.#isInfeasible(estimate, feasibility, iteration)) return 'infeasible';
    return this.#isStalled(optimality, feasibility, iteration) ? 'stalled' : 'running';
  }

  /** A check costs about an iteration, so every √k-th balances that against running on for too long. */
  #schedule(iteration: number, distance: number): void {
    const spacing = Math.sqrt(iteration) * (distance > 30 * this.tolerance ? 2 : 0.7);
    this.#seen.nextCheck =
      iteration + (this.state.checkEveryIteration ? 1 : Math.max(1, Math.floor(spacing)));
  }

  #isInfeasible(estimate: Estimate, feasibility: number, iteration: number): boolean {
    const seen = this.#seen;
    const margin = Math.max(this.tolerance, NOISE);
    const stuck = Math.abs(feasibility - seen.lastViolation) <= 1e-6 * feasibility;
    seen.lastViolation = feasibility;
    if (feasibility <= margin) return false;
    if (stuck && this.certifier.leastViolation(estimate)) return true;
    // Not every method settles at the least violation. If doubling the iterations has not halved it, a fraction
    // of that work goes into a search.
    if (iteration < Math.max(FIRST_SEARCH, 2 * seen.searchedAt)) return false;
    const slow = feasibility > seen.searchedViolation / 2;
    seen.searchedAt = iteration;
    seen.searchedViolation = feasibility;
    return slow && this.certifier.provesInfeasible?.(estimate, iteration / 8, margin) === true;
  }

  #isStalled(gap: number, violation: number, iteration: number): boolean {
    const seen = this.#seen;
    const residual = this.residual(iteration);
    seen.idleChecks++;
    for (const [best, value] of [
      ['bestResidual', residual],
      ['bestGap', gap],
      ['bestViolation', violation],
    ] as const) {
      if (!(value < 0.9 * seen[best])) continue;
      seen[best] = value;
      seen.improvedAt = iteration;
      seen.idleChecks = 0;
    }
    const atNoise = residual <= NOISE || Math.max(gap, violation) <= 1e-14;
    return atNoise && seen.idleChecks >= IDLE_CHECKS && iteration >= 1.25 * seen.improvedAt;
  }

  /** The rounding error of an objective whose terms are as large as they are at x = 0. */
  #roundingLevel(): number {
    if (this.#rounding === undefined) {
      const scope = this.context.workspace.scope();
      const { length } = this.state.estimate().x;
      const zeros = length > LONGEST_RESIDENT ? new Float64Array(length) : scope.allocate(length);
      const { objective } = this.certifier.measure({ x: zeros });
      scope.release();
      this.#rounding = Number.isFinite(objective) ? Number.EPSILON * Math.abs(objective) : 0;
    }
    return this.#rounding;
  }
}

function nonFinite(iteration: number): DivergenceError {
  return new DivergenceError(
    `A value became NaN or infinite at iteration ${iteration}. Look for a plugin that returns NaN, or use a shorter step.`,
    iteration,
  );
}
