import { lastValueFrom, tap } from 'rxjs';
import type { IterateEvent } from '../../core/contracts/events.js';
import type { SolveOptions } from '../../core/contracts/options.js';
import { defineAlgorithm } from '../../core/algorithm.js';
import { seededRandom } from '../../core/random.js';
import { PluginError } from '../../core/errors.js';
import { minimize } from '../../problems/index.js';
import { Breach, ensure, failureOf } from '../failure.js';
import { distance, norm, zeros } from '../vectors.js';
import { PLAIN_UNITS, type Case, type Family, type Pose, type Units } from './case.js';

export const TOLERANCE = 1e-6;
/** Without a gap, small residuals put x this near the solution of these well-conditioned problems. */
const NEAR = 1e3 * TOLERANCE;
const ROUNDING = 1e-12;

/** One algorithm on one family of problems. */
export class Trial {
  readonly case: Case;
  #baseline: Promise<IterateEvent> | undefined;

  constructor(
    readonly family: Family,
    readonly options: Pick<SolveOptions, 'container'> & Required<Pick<SolveOptions, 'algorithm'>>,
    readonly seed: number,
  ) {
    this.case = this.posed();
  }

  posed(units: Partial<Units> = {}, pose: Pose = this.family.pose): Case {
    return pose(seededRandom(this.seed), { ...PLAIN_UNITS, ...units });
  }

  /** The algorithm's reason for refusing a case, if it does. */
  refusal({ problem }: Case = this.case): string | undefined {
    let reason: string | undefined;
    // Caught before the run sees it, since the run would go on to try every other algorithm for its message.
    const probe = defineAlgorithm({
      name: 'probe',
      state: (context, setting) => {
        try {
          context.plugin('algorithm', this.options.algorithm, setting);
        } catch (error) {
          if (!(error instanceof PluginError && error.message.includes('needs'))) throw error;
          reason = error.message;
        }
        return { context, residual: { size: 0, scale: 0 }, estimate: () => ({ x: new Float64Array() }) };
      },
      stages: () => ({}),
    });
    minimize(problem, { ...this.options, algorithm: probe }).describe();
    return reason;
  }

  /** The last event. With `watch`, the run emits every iteration unless the options say otherwise. */
  run(
    options: SolveOptions = {},
    { problem } = this.case,
    watch?: (event: IterateEvent) => void,
  ): Promise<IterateEvent> {
    const pipeline = minimize(problem, { ...this.options, tolerance: TOLERANCE, ...options });
    return watch ? lastValueFrom(pipeline.pipe(tap(watch))) : pipeline.solve();
  }

  /** The last event of a run with the default options, made once. */
  baseline(): Promise<IterateEvent> {
    return (this.#baseline ??= this.run());
  }

  /** A run that has to converge to the solution. `label` says in a failure which run it was. */
  async solved(label: string, options: SolveOptions, posed = this.case): Promise<IterateEvent> {
    try {
      const last = await this.run(options, posed);
      ensureSolved(posed, last);
      return last;
    } catch (error) {
      throw new Breach(failureOf('', error, label).message);
    }
  }
}

/** The optimum, and the rounding error of objectives of this size. */
function levels({ objective, solution }: Case): { optimum: number; rounding: number } {
  const optimum = objective!(solution);
  return { optimum, rounding: ROUNDING * (optimum + objective!(zeros(solution.length))) };
}

/** The event is as near the solution as `'converged'` promises. */
export function ensureAccurate(posed: Case, { iteration, status, ...event }: IterateEvent): void {
  const { solution, objective, violation, uncertified } = posed;
  const x = Array.from(event.x);
  const about = { status, iteration, x, solution };
  const violated = violation?.(x) ?? 0;
  ensure(violated <= 2 * TOLERANCE, 'the constraint is not met', { violation: violated, ...about });
  if (uncertified || !objective) {
    const error = distance(x, solution);
    return ensure(error <= NEAR * norm(solution), 'x is far from the solution', {
      distance: error,
      ...about,
    });
  }
  const { optimum, rounding } = levels(posed);
  ensure(
    objective(x) - optimum <= TOLERANCE * optimum + rounding,
    'the objective is not within the tolerance',
    {
      objective: objective(x),
      optimum,
      ...about,
    },
  );
}

/** The event's figures are true, and its status agrees with them. */
export function ensureHonest(posed: Case, event: IterateEvent): void {
  const { iteration, status, objective, gap, residuals } = event;
  if (status === 'converged') {
    const complaint = "the status is 'converged', but the residuals are above the tolerance";
    const worst = Math.max(residuals.optimality, residuals.feasibility);
    ensure(worst <= TOLERANCE * (1 + 1e-9), complaint, { ...residuals, iteration });
    ensureAccurate(posed, event);
  }
  if (!posed.objective || objective === Infinity) return;
  const { optimum, rounding } = levels(posed);
  const actual = posed.objective(Array.from(event.x));
  const complaint = "the event's objective is not that of its x";
  ensure(Math.abs(objective - actual) <= 1e-9 * actual + rounding, complaint, {
    objective,
    actual,
    iteration,
  });
  const excess = actual - optimum;
  if (gap !== undefined)
    ensure(gap >= excess - 1e-12 * actual - rounding, 'the gap is below the true excess', {
      gap,
      excess,
      iteration,
    });
}

export function ensureSolved(posed: Case, last: IterateEvent): void {
  const { status, iteration, residuals, x } = last;
  ensure(status === 'converged', 'the run did not converge', {
    status,
    iteration,
    ...residuals,
    'distance to the solution': distance(Array.from(x), posed.solution),
  });
  ensureHonest(posed, last);
}
