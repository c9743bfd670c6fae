// A non-convex penalty g = Q − P, with Q and P convex, lies below Q − ⟨∇P(x₀), ·⟩ up to a constant.
import type { Stage } from '../../../core/contracts/algorithm.js';
import type { Term } from '../../../core/contracts/term.js';
import { nameOf } from '../../../core/context/adopt.js';
import { unsuitable } from '../../../core/needs.js';
import { builtIn } from '../../../core/spec.js';
import { stage } from '../../../core/stage.js';
import type { GradientState } from './state.js';

/** A convex stand-in for the regularizer, which depends on the point where it was made through `slope` alone. */
export interface Surrogate extends Required<Pick<Term, 'prox'>> {
  /** ∇P at the point where the surrogate was made; in slots. */
  readonly slope: Float64Array;
  readonly slopeAt: (out: Float64Array, x: Float64Array) => void;
  /** The curvature of P, where P is a quadratic. */
  readonly curvature: number;
}

/** Q = g + (ρ/2)‖·‖², Q = w‖·‖₁, or that with P's slope moved into the weights. */
export type Splitting = 'quadratic' | 'l1' | 'reweighted';

type Parts = Pick<Surrogate, 'prox' | 'slopeAt' | 'curvature'>;

function quadraticSplit(
  { regularizer, context: { vector } }: GradientState,
  slope: Float64Array,
  curvature: number,
): Parts {
  return {
    curvature,
    slopeAt: (out, x) => vector.scale(out, curvature, x),
    prox(out, v, step) {
      const shrink = 1 / (1 + step * curvature);
      vector.combine(out, shrink, v, shrink * step, slope);
      return regularizer.prox!(out, out, step * shrink);
    },
  };
}

function l1Split({ regularizer, context }: GradientState, slope: Float64Array, reweighted: boolean): Parts {
  const { weight, subgradient } = regularizer.split!;
  const norm = context.term(builtIn('l1', { weight }));
  const width = context.space.complex ? 2 : 1;
  const tilted: Parts['prox'] = (out, v, step) => {
    context.vector.combine(out, 1, v, step, slope);
    return norm.prox!(out, out, step);
  };
  const weighted: Parts['prox'] = (out, v, step) => {
    context.count('prox', 1);
    const sizeOf = (values: Float64Array, j: number): number =>
      width === 1 ? Math.abs(values[j]) : Math.hypot(values[j], values[j + 1]);
    for (let j = 0; j < v.length; j += width) {
      const size = sizeOf(v, j);
      const kept = size === 0 ? 0 : Math.max(0, 1 - (step * Math.max(0, weight - sizeOf(slope, j))) / size);
      for (let part = 0; part < width; part++) out[j + part] = kept * v[j + part];
    }
  };
  return { curvature: 0, slopeAt: subgradient, prox: reweighted ? weighted : tilted };
}

/** Without a wish, the ℓ1 splitting is taken where there is one. A convex penalty is its own surrogate. */
export function surrogateOf(state: GradientState, wanted?: Splitting): Surrogate {
  const { context, regularizer } = state;
  const { convex, weakConvexity } = regularizer.properties ?? {};
  const { slope } = context.slots({ slope: context.allocate(state.current.x.length) });
  if (convex) return { slope, ...quadraticSplit(state, slope, 0) };
  const splitting = wanted ?? (regularizer.split ? 'l1' : 'quadratic');
  context.note('splitting', splitting);
  if (splitting === 'quadratic' && weakConvexity !== undefined)
    return { slope, ...quadraticSplit(state, slope, weakConvexity) };
  if (splitting !== 'quadratic' && regularizer.split)
    return { slope, ...l1Split(state, slope, splitting === 'reweighted') };
  const need =
    splitting === 'quadratic'
      ? 'a declared weak convexity'
      : 'a split into an ℓ1 norm less a convex function';
  throw unsuitable(context, `a regularizer with ${need}, and '${nameOf(regularizer)}' has none`);
}

/**
 * Makes the surrogate anew at x whenever `due` says, given how stale it is. What it then still lacks of the
 * true slope counts in the residual.
 */
export function linearizeConcave(
  state: GradientState,
  surrogate: Surrogate,
  due: (staleness: number) => boolean = () => true,
): Stage<GradientState> {
  const { vector, allocate } = state.context;
  const fresh = allocate(surrogate.slope.length);
  return stage(({ current, slots, iteration }) => {
    surrogate.slopeAt(fresh, current.x);
    slots.slack = Math.sqrt(vector.squaredDistance(fresh, surrogate.slope));
    if (iteration === 0 || due(slots.slack)) surrogate.slope.set(fresh);
  });
}

/** For an outer loop: the surrogate is due when the inner residual is below `accuracy` times its staleness. */
export function whenSolved(state: GradientState, accuracy: number): (staleness: number) => boolean {
  const last = state.context.slots({ staleness: 0 });
  return (staleness) => {
    const solved = staleness > 0 && state.residual.size - last.staleness <= accuracy * staleness;
    last.staleness = staleness;
    if (solved) state.restart();
    return solved;
  };
}
