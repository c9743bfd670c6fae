import type { Space } from './arrays.js';
import type { Operator } from './operator.js';
import type { Spec } from './plugin.js';

/** What is known about a function f. The library relies on each claim, and the conformance kit tests it. */
export interface TermProperties {
  readonly convex?: boolean;
  /** f is a sum of functions of one entry each. */
  readonly separable?: boolean;
  /** f is unchanged by permuting entries and by changing their signs. */
  readonly symmetric?: boolean;
  /** f is the indicator of a set, and its prox is the projection. */
  readonly set?: boolean;
  /** f has a complex form. Without this claim, complex input is refused. */
  readonly complex?: boolean;
  /** μ > 0 such that f − (μ/2)‖·‖² is convex. */
  readonly strongConvexity?: number;
  /** ρ such that f + (ρ/2)‖·‖² is convex. */
  readonly weakConvexity?: number;
  /** How the prox is found; `'exact'` by default. A heuristic one need not minimise anything. */
  readonly accuracy?: 'exact' | 'iterative' | 'heuristic';
  /** The relative error of an iterative prox. */
  readonly tolerance?: number;
  /** The prox returns a promise. It is then given copies, which stay valid while it waits. */
  readonly asynchronous?: boolean;
}

/** The convex conjugate f*(y) = sup ⟨y, x⟩ − f(x), from which duality gaps are computed. */
export interface Conjugate {
  /** f*(y); `Infinity` where y is outside the domain by more than rounding. */
  readonly value: (y: Float64Array) => number;
  /** The largest s in [0, 1] with f*(s·y) finite; absent when f* is finite everywhere or scaling is no cure. */
  readonly scale?: (y: Float64Array) => number;
  /** The prox of step·f*, where it is cheaper than Moreau's identity. `out` may be `y`. */
  readonly prox?: (out: Float64Array, y: Float64Array, step: number) => void;
}

/** The constant Hessian of a quadratic: weight·A*A, or weight·A when A is `symmetric`, or weight·I with no A. */
export interface Hessian {
  readonly weight: number;
  readonly operator?: Operator;
  readonly symmetric?: boolean;
}

/** f(x) = Σ thresholdsᵢ|xᵢ| + ½ ridgesᵢ xᵢ² on real x, restricted to x ≥ 0 where `nonnegative`. */
export interface ElasticNetForm {
  readonly thresholds: Float64Array;
  readonly ridges: Float64Array;
  readonly nonnegative: boolean;
}

/** f = weight·‖·‖₁ − P with P convex. */
export interface ConvexSplit {
  readonly weight: number;
  /** A subgradient of P at x. */
  readonly subgradient: (out: Float64Array, x: Float64Array) => void;
}

/**
 * One function of an objective, with whichever abilities it has. Each algorithm lists those that it needs.
 * No call changes its input, and only `prox` may change the plugin's slots.
 */
export interface Term {
  /** The variable's space, when the term's own data fix it. */
  readonly space?: Space;
  /** Claims that depend on the options; they are laid over those of the definition. */
  readonly properties?: TermProperties;
  /** f(x); `Infinity` outside the domain by more than rounding. Only a heuristic prox may lack it. */
  readonly value?: (x: Float64Array) => number;
  /** out = argmin step·f(u) + ½‖u − x‖². `out` may be `x`. */
  readonly prox?: (out: Float64Array, x: Float64Array, step: number) => unknown;
  /** out = ∇f(x). `out` is never `x`. */
  readonly gradient?: (out: Float64Array, x: Float64Array) => unknown;
  /** A Lipschitz constant of the gradient; a function, since it may cost a norm estimate. */
  readonly lipschitz?: () => number;
  /** The diagonal Hessian of a separable f at x. */
  readonly curvature?: (out: Float64Array, x: Float64Array) => void;
  readonly hessian?: Hessian;
  readonly conjugate?: Conjugate;
  /** f(x) = outer(operator·x), which lets algorithms carry operator·x instead of recomputing it. */
  readonly composed?: { readonly outer: Term; readonly operator: Operator };
  /** The data vector that f pulls towards (b, or the centre of a ball); it sets the scale of default steps. */
  readonly centre?: Float64Array;
  /** f is the indicator of ‖x − centre‖₂ ≤ radius. */
  readonly ball?: { readonly radius: number };
  /** The prox of one entry of a separable f: entry[0] (and entry[1] when complex) is replaced in place. */
  readonly entryProx?: (entry: Float64Array, step: number, index: number) => void;
  /** A separable f restricted to the entries start … end − 1. */
  readonly slice?: (start: number, end: number) => Term;
  readonly elasticNet?: ElasticNetForm;
  /** The same form on the magnitudes of a complex x, with one coefficient for each entry. */
  readonly complexElasticNet?: ElasticNetForm;
  /** The places in the flat array that f does not depend on, where it is no elastic net. */
  readonly unpenalised?: Int32Array;
  readonly split?: ConvexSplit;
  /** f is weight·Σ‖x[:, p]‖₂ over the positions p, the norm running along the first axis. */
  readonly pointwiseNorm?: { readonly weight: number };
}

/** A term with a prox. */
export type Prox = Term & Required<Pick<Term, 'prox'>>;

/** A term with a value and a gradient. */
export type Smooth = Term & Required<Pick<Term, 'value' | 'gradient'>>;

/** Anything that may stand where a function is wanted: a spec, or a term such as `{ value, gradient }`. */
export type TermInput = Spec | Term;

/** A smooth function c(x₁, …, xₙ) of all the blocks of a problem. */
export interface Coupling {
  readonly value: (blocks: readonly Float64Array[]) => number;
  /** out = the gradient with respect to block `index`. */
  readonly gradient: (out: Float64Array, blocks: readonly Float64Array[], index: number) => unknown;
  /** A Lipschitz constant of that gradient in its own block. */
  readonly lipschitz?: (index: number) => number;
  /** out = argmin step·c + ½‖u − v‖² over block `index`, the others being held. */
  readonly prox?: (
    out: Float64Array,
    v: Float64Array,
    step: number,
    blocks: readonly Float64Array[],
    index: number,
  ) => unknown;
}

/** A maximal monotone operator T, known by its resolvent, its values or both. */
export interface Monotone {
  readonly space?: Space;
  /** out = (I + step·T)⁻¹x. `out` may be `x`. */
  readonly resolvent?: (out: Float64Array, x: Float64Array, step: number) => unknown;
  /** out = T(x). `out` is never `x`. */
  readonly apply?: (out: Float64Array, x: Float64Array) => unknown;
  readonly lipschitz?: () => number;
}
