import type { AlgorithmState, Estimate, Setting } from '../../../core/contracts/algorithm.js';
import type { Context } from '../../../core/contracts/context.js';
import type { CompositeModel } from '../../../core/contracts/problem.js';
import type { MomentumRule, StepView } from '../../../core/contracts/rules.js';
import type { Term } from '../../../core/contracts/term.js';
import { builtIn } from '../../../core/spec.js';
import { curvatureAlong, curvatureBetween, steepestDescent } from './curvature.js';
import { Point, type Landscape } from './point.js';

/** The state of a method for min f + g that takes gradient steps on f and proxes of g. */
export class GradientState implements AlgorithmState, StepView, Landscape {
  readonly smooth: Term;
  readonly regularizer: Term;
  readonly lossGradient: Float64Array;
  readonly residual: { size: number; scale: number };
  readonly slots: {
    previous: Point;
    current: Point;
    ahead: Point;
    trial: Point;
    /** The gradient step starts from `ahead`. */
    extrapolated: boolean;
    /** The next iteration takes no momentum. */
    restarted: boolean;
    step: number;
    /** What a method adds to the residual, because its step says less about optimality than the plain one. */
    slack: number;
  };
  /** Set by the stage that extrapolates, so that others can restart it. */
  momentum: MomentumRule | undefined;
  /** Set by a method that searches along a direction of its own. */
  direction: Float64Array | undefined;
  /** The direction of the last `descentCurvature`, and its image under A. */
  readonly probe: { direction: Float64Array; image: Float64Array; iteration: number };

  constructor(
    readonly context: Context,
    readonly setting: Setting,
    { smooth, regularizer }: Pick<CompositeModel, 'smooth' | 'regularizer'>,
  ) {
    this.smooth = smooth ?? context.term(builtIn('zero'));
    this.regularizer = regularizer ?? context.term(builtIn('zero'));
    this.lossGradient = context.allocate(this.smooth.composed?.operator.range.size ?? 0);
    const [previous, current, ahead, trial] = [0, 1, 2, 3].map(() => this.newPoint());
    this.slots = context.slots({
      previous,
      current,
      ahead,
      trial,
      extrapolated: false,
      restarted: false,
      step: 0,
      slack: 0,
    });
    this.residual = context.slots({ size: 0, scale: 0 });
    this.probe = {
      direction: context.allocate(current.x.length),
      image: context.allocate(this.lossGradient.length),
      iteration: -1,
    };
    if (setting.start.x) for (const point of [previous, current]) point.x.set(setting.start.x);
  }

  get iteration(): number {
    return this.setting.clock.iteration;
  }

  get step(): number {
    return this.slots.step;
  }

  get previous(): Point {
    return this.slots.previous;
  }

  get current(): Point {
    return this.slots.current;
  }

  get base(): Point {
    return this.slots.extrapolated ? this.slots.ahead : this.slots.current;
  }

  get trial(): Point {
    return this.slots.trial;
  }

  newPoint(): Point {
    return new Point(this, this.setting.model.space.size);
  }

  estimate(): Estimate {
    return { x: this.current.x };
  }

  trialCurvature(): number {
    return curvatureBetween(this, this.base, this.trial);
  }

  descentCurvature(): number {
    const { base, probe, direction, context } = this;
    probe.iteration = this.iteration;
    if (direction) context.vector.scale(probe.direction, -1, direction);
    else steepestDescent(probe.direction, this, base);
    const slope = context.vector.dot(probe.direction, direction ? base.gradient() : probe.direction);
    return slope === 0 ? 0 : curvatureAlong(this, base, probe, this.trial) / slope;
  }

  /** Drops the momentum, as after a step that went uphill. */
  restart(): void {
    this.slots.restarted = true;
    this.momentum?.restart?.();
  }
}

/** The `state` of an algorithm for min f(x) + g(x). */
export function gradientState(context: Context, setting: Setting): GradientState {
  return new GradientState(context, setting, setting.model as CompositeModel);
}
