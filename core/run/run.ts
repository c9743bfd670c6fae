import { Subscription } from 'rxjs';
import { isPending } from '../after.js';
import { splitInto } from '../arrays.js';
import { certifierOf } from '../certificates/certifier-of.js';
import { PluginContext } from '../context/context.js';
import type { Build, Environment } from '../context/environment.js';
import type { AlgorithmState, Assembly, Setting } from '../contracts/algorithm.js';
import type { Context } from '../contracts/context.js';
import type { Description, IterateEvent, Status } from '../contracts/events.js';
import type { SolveOptions } from '../contracts/options.js';
import type { Model, PosedProblem } from '../contracts/problem.js';
import type { Progress, StoppingRule } from '../contracts/rules.js';
import { PluginError } from '../errors.js';
import { defaultAlgorithm } from '../model/default-algorithm.js';
import { resolveModel } from '../model/resolve.js';
import { Unsuitable } from '../needs.js';
import { parseSpec } from '../spec.js';
import { connectStages, type Pass } from '../stage.js';
import { algorithmsFor } from './alternatives.js';
import { Monitor, type Verdict } from './monitor.js';
import { multiplierSize, readStart, spaceOfStart, type WarmPoint } from './start.js';

const DEFAULT_TOLERANCE = 1e-6;

export type Pose = (context: Context) => PosedProblem;

/** The fields of an event that come from the iterate. */
export type Snapshot = Omit<IterateEvent, 'iteration' | 'revision' | 'status' | 'counts' | 'elapsedMs'>;

/** One problem, built once and iterated: its model, its algorithm's stages, and the monitor that judges them. */
export class Run {
  readonly posed: PosedProblem;
  readonly model: Model;
  readonly clock: { iteration: number };
  readonly algorithm: string;
  readonly assembly: Assembly;
  readonly #context: PluginContext;
  readonly #monitor: Monitor;
  readonly #stop: StoppingRule | undefined;
  readonly #pass: Pass<AlgorithmState>;
  readonly #wiring = new Subscription();
  readonly #observe: <Result>(work: () => Result) => Result;
  readonly #progress: Progress;

  /** `warm` is where an earlier revision ended. It is used if it fits, and otherwise the options' start is. */
  constructor(
    environment: Environment,
    readonly build: Build,
    pose: Pose,
    options: SolveOptions,
    warm?: WarmPoint,
  ) {
    const context = PluginContext.root(environment, build, 'problem');
    this.#context = context;
    this.clock = context.slots({ iteration: 0 });
    this.posed = pose(context);
    this.model = resolveModel(this.posed.problem, context, spaceOfStart(options.start));
    this.#observe = this.#observer();

    const { model, posed, clock } = this;
    const fits = warm?.x?.length === model.space.size && !posed.cold;
    const start = fits
      ? {
          x: warm.x,
          multiplier: warm.multiplier?.length === multiplierSize(model) ? warm.multiplier : undefined,
        }
      : readStart(options.start, model, posed, context);
    const setting: Setting = {
      model,
      start,
      clock,
      tolerance: options.tolerance ?? posed.tolerance ?? DEFAULT_TOLERANCE,
    };
    const spec = options.algorithm ?? posed.algorithm ?? defaultAlgorithm(model);
    this.algorithm = parseSpec(spec).name;
    try {
      this.assembly = context.plugin('algorithm', spec, setting, model.space);
    } catch (error) {
      if (!(error instanceof Unsuitable)) throw error;
      const others = algorithmsFor(setting, environment);
      throw new PluginError(
        `${error.message} ${others.length > 0 ? `These algorithms would do: ${others.join(', ')}.` : 'No registered algorithm would do.'}`,
      );
    }
    const { pass, asynchronous } = connectStages(this.assembly.stages, this.#wiring);
    this.#pass = pass;
    build.asynchronous ||= asynchronous;
    this.#monitor = this.#observe(() => {
      const certifier = certifierOf(model, posed, context);
      // A shortfall only delays 'converged', which a stop rule replaces.
      const used = options.stop === undefined ? certifier : { ...certifier, shortfall: undefined };
      return new Monitor(context, used, this.assembly.state, setting.tolerance);
    });
    this.#stop =
      options.stop === undefined ? undefined : context.plugin('stop', options.stop, model, model.space);
    this.#progress = this.#progressView();
  }

  /** The verdict on the start, which may already be a solution. */
  begin(): Verdict {
    this.#observe(() => this.#stop?.begin?.(this.#progress));
    return this.#check();
  }

  /** One iteration; a promise if a stage has to wait. */
  advance(): unknown {
    const result = this.#pass(this.assembly.state);
    if (isPending(result) && !this.build.asynchronous) {
      result.then(undefined, () => undefined);
      throw new PluginError('A stage returned a promise without being declared. Wrap it in asynchronous().');
    }
    return result;
  }

  /** Whether the iteration that is under way will end in a check. */
  get checksNext(): boolean {
    return this.#monitor.isDue(this.clock.iteration + 1);
  }

  /** Counts the iteration that has just been made, and judges it. */
  review(): Verdict {
    const iteration = ++this.clock.iteration;
    this.#monitor.watch(iteration);
    const status = this.#monitor.isDue(iteration) ? this.#check() : 'running';
    const stop = this.#stop;
    return stop && this.#observe(() => stop.done(this.#progress)) ? 'stopped' : status;
  }

  /** The status of a run that is cut short: `'converged'` all the same, if it is. */
  conclude(reason: Status): Status {
    return this.#observe(() => {
      const estimate = this.assembly.state.estimate();
      const measure = this.#monitor.measure(estimate, this.clock.iteration);
      this.#monitor.tighten(estimate);
      return reason !== 'stopped' &&
        !this.#stop &&
        this.#monitor.isConverged(estimate, measure, this.clock.iteration)
        ? 'converged'
        : reason;
    });
  }

  warmPoint(): WarmPoint {
    const { x, multiplier } = this.#observe(() => this.assembly.state.estimate());
    return { x: x.slice(), multiplier: multiplier?.slice() };
  }

  snapshot(): Snapshot {
    return this.#observe(() => {
      const { model, posed, clock } = this;
      const estimate = this.assembly.state.estimate();
      const { objective, ...figures } = this.#monitor.figures(
        this.#monitor.measure(estimate, clock.iteration),
        clock.iteration,
      );
      const point = posed.feasiblePoint?.(estimate.x) ?? estimate.x;
      const x = point.slice();
      const sizes = model.form === 'blocks' && model.blocks.map(({ operator }) => operator.domain.size);
      return {
        x,
        shape: [...model.space.shape],
        ...(model.space.complex && { complex: true }),
        ...(model.space.channels && { channels: true }),
        ...(model.form !== 'inclusion' && { objective }),
        ...figures,
        backend: this.build.workspace.backend,
        warnings: [...this.build.warnings.values()].map((warning) => ({ ...warning })),
        ...(sizes && { blocks: splitInto(point, sizes).map((block) => block.slice()) }),
        ...(estimate.multiplier?.length && { multiplier: estimate.multiplier.slice() }),
        ...posed.present?.(x, estimate.multiplier),
      } as Snapshot;
    });
  }

  describe(): Description {
    const present = (record: object): string[] =>
      Object.entries(record).flatMap(([name, value]) => (value ? [name] : []));
    return {
      form: this.model.form,
      algorithm: this.algorithm,
      stages: present(this.assembly.stages),
      variants: present(this.assembly.variants),
      plugins: this.#context.description.uses,
      asynchronous: this.build.asynchronous,
      backend: this.build.workspace.backend,
      warnings: [...this.build.warnings.values()],
    };
  }

  release(): void {
    this.#wiring.unsubscribe();
    this.build.release();
  }

  #check(): Verdict {
    const status = this.#observe(() => {
      const { iteration } = this.clock;
      const estimate = this.assembly.state.estimate();
      return this.#monitor.check(estimate, this.#monitor.measure(estimate, iteration), iteration);
    });
    return this.#stop ? 'running' : status;
  }

  /** Looking at a run must not change it: its calls go uncounted, and warm starts that it disturbs are put back. */
  #observer(): <Result>(work: () => Result) => Result {
    const { uncounted, allocate } = this.#context;
    const slots = this.build.slots.soFar();
    // The first slot is the clock.
    if (slots.size === 1) return uncounted;
    const saved = allocate(slots.size);
    return (work) => {
      slots.save(saved);
      const result = uncounted(work);
      slots.restore(saved);
      return result;
    };
  }

  #progressView(): Progress {
    const { clock } = this;
    const { state } = this.assembly;
    const monitor = this.#monitor;
    return {
      get iteration() {
        return clock.iteration;
      },
      x: () => state.estimate().x,
      multiplier: () => state.estimate().multiplier,
      objective: () => monitor.measure(state.estimate(), clock.iteration).objective,
      smoothedObjective: () => state.smoothedObjective,
      gap() {
        const estimate = state.estimate();
        const measure = monitor.measure(estimate, clock.iteration);
        monitor.tighten(estimate);
        return monitor.figures(measure, clock.iteration).gap;
      },
      residuals: () => ({
        optimality: monitor.residual(clock.iteration),
        feasibility: monitor.measure(state.estimate(), clock.iteration).feasibility,
      }),
    };
  }
}
