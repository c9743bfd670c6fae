// One sweep of cyclic coordinate descent in O(N log N), for a quadratic whose Hessian is T* diag(W) T with T the
// unnormalised DFT or Hadamard matrix (Goldstein and Jacobson, "Multilevel Decompositions for Sparse Signal
// Recovery in an Orthogonal Basis").
//
// The recursion hands down the pull r, for which T*r is minus the gradient, and hands up the move Tδ for the change
// δ of its entries. With the halves r₁, r₂ and W₁, W₂, both children have the weights W₁ + W₂, and
//   p = sweep(r₁ + r₂),   q = sweep(conj(D)·(r₁ − r₂ + (W₂ − W₁)·p)),   move = [p + D·q; p − D·q].
// Most entries of a sparse x stay at 0, and a child in which nothing moved costs nothing on the way up.
import { binary } from './generated/multilevel.js';
import type { KernelSet } from './kernel-set.js';
import { putRoot } from './transforms/roots.js';
import type { Workspace } from './workspace.js';

/** The shape of x, whose lengths are powers of two, and the basis. */
export interface MultilevelLayout {
  readonly shape: readonly number[];
  readonly complex: boolean;
  readonly fourier: boolean;
}

/** Tables by level: what belongs to the children of h values lies at h … 2h − 1. */
export interface MultilevelPlan extends MultilevelLayout {
  /** The float64 values in one coefficient of T. */
  readonly width: number;
  /** W, for each value. */
  readonly weights: Float64Array;
  /** ΣW, the Hessian's diagonal. */
  readonly curvature: number;
  /** W₂ − W₁ */
  readonly contrasts: Float64Array;
  /** D; empty for Hadamard, where it is 1. */
  readonly twiddles: Float64Array;
  /** By depth: how far in x the second child's entries lie beyond the first's. */
  readonly branches: Int32Array;
  /** Scratch for the children's pulls. */
  readonly pulls: Float64Array;
}

/** A sweep updates `x` and reads `pull`. It returns whether x has changed, and only then is `move` valid. */
export interface MultilevelArrays {
  readonly x: Float64Array;
  readonly pull: Float64Array;
  readonly move: Float64Array;
}

/** Σ thresholdsᵢ|xᵢ| + ½ ridgesᵢ|xᵢ|², over real or complex entries. */
export interface MagnitudePenalty {
  readonly thresholds: Float64Array;
  readonly ridges: Float64Array;
  readonly nonnegative: boolean;
}

/** Replaces the one or two values of entry `index` by their prox. */
export type EntryProx = (entry: Float64Array, step: number, index: number) => void;

export interface MultilevelKernels {
  /** Prepares the sweep for an elastic net. */
  elasticSweep: (plan: MultilevelPlan, arrays: MultilevelArrays, penalty: MagnitudePenalty) => () => boolean;
}

/** `weights` is W, with one value ≥ 0 for each entry. */
export function planMultilevel(
  workspace: Workspace,
  layout: MultilevelLayout,
  weights: Float64Array,
): MultilevelPlan {
  const { shape, complex, fourier } = layout;
  const width = complex || fourier ? 2 : 1;
  const size = width * weights.length;
  const contrasts = workspace.allocate(size);
  const twiddles = workspace.allocate(fourier ? size : 0);
  const branches = workspace.allocateIndices(31 - Math.clz32(weights.length));
  const spread = workspace.allocate(size);
  for (let i = 0; i < size; i++) spread[i] = weights[i >> (width - 1)];

  const folded = spread.slice();
  let stride = weights.length;
  let depth = 0;
  for (const axis of shape) {
    stride /= axis;
    for (let length = axis; length > 1; length /= 2) {
      const entries = (length * stride) / 2;
      const half = width * entries;
      for (let i = 0; i < half; i++) {
        contrasts[half + i] = folded[half + i] - folded[i];
        folded[i] += folded[half + i];
      }
      // The DFT splits an axis into its even and odd entries, and Hadamard's transform into its halves.
      branches[depth++] = fourier ? (stride * axis) / length : entries;
      for (let k = 0; fourier && k < entries; k++)
        putRoot(twiddles, entries + k, length - Math.floor(k / stride), length);
    }
  }
  const pulls = workspace.allocate(size);
  return { ...layout, width, weights: spread, curvature: folded[0], contrasts, twiddles, branches, pulls };
}

/** Multiplies `count` complex values from `start` by their level's D, or by conj(D) for the sign −1. */
function turn(
  values: Float64Array,
  start: number,
  count: number,
  twiddles: Float64Array,
  sign: number,
): void {
  for (let i = 0; i < count; i += 2) {
    const cosine = twiddles[count + i];
    const sine = sign * twiddles[count + i + 1];
    const real = values[start + i];
    const imaginary = values[start + i + 1];
    values[start + i] = real * cosine - imaginary * sine;
    values[start + i + 1] = imaginary * cosine + real * sine;
  }
}

/** Prepares the sweep for any separable penalty. */
export function proxSweep(plan: MultilevelPlan, arrays: MultilevelArrays, prox: EntryProx): () => boolean {
  const { width, fourier, curvature, contrasts, twiddles, branches, pulls } = plan;
  const { x, move } = arrays;
  const parts = plan.complex ? 2 : 1;
  const entry = new Float64Array(parts);

  function leaf(pull: Float64Array, from: number, to: number, index: number): boolean {
    for (let i = 0; i < parts; i++) entry[i] = x[parts * index + i] + pull[from + i] / curvature;
    prox(entry, 1 / curvature, index);
    move[to + width - 1] = 0;
    for (let i = 0; i < parts; i++) {
      move[to + i] = entry[i] - x[parts * index + i];
      x[parts * index + i] = entry[i];
    }
    return move[to] !== 0 || move[to + width - 1] !== 0;
  }

  function node(pull: Float64Array, from: number, to: number, depth: number, index: number): boolean {
    if (depth === branches.length) return leaf(pull, from, to, index);
    const half = move.length >> (depth + 1);
    for (let i = 0; i < half; i++) pulls[half + i] = pull[from + i] + pull[from + half + i];
    const firstMoved = node(pulls, half, to, depth + 1, index);

    for (let i = 0; i < half; i++) {
      const rest = pull[from + i] - pull[from + half + i];
      pulls[half + i] = firstMoved ? rest + contrasts[half + i] * move[to + i] : rest;
    }
    if (fourier) turn(pulls, half, half, twiddles, -1);
    const secondMoved = node(pulls, half, to + half, depth + 1, index + branches[depth]);
    if (!firstMoved && !secondMoved) return false;

    if (fourier && secondMoved) turn(move, to + half, half, twiddles, 1);
    for (let i = to; i < to + half; i++) {
      const p = firstMoved ? move[i] : 0;
      const q = secondMoved ? move[half + i] : 0;
      move[i] = p + q;
      move[half + i] = p - q;
    }
    return true;
  }

  return () => node(arrays.pull, 0, 0, 0, 0);
}

const plain: MultilevelKernels = {
  elasticSweep: (plan, arrays, { thresholds, ridges, nonnegative }) =>
    proxSweep(plan, arrays, (entry, step, index) => {
      const size = plan.complex ? Math.sqrt(entry[0] ** 2 + entry[1] ** 2) : Math.abs(entry[0]);
      const excess = size - step * thresholds[index];
      const vanishes = excess <= 0 || (nonnegative && entry[0] < 0);
      for (let i = 0; i < entry.length; i++)
        entry[i] = vanishes ? 0 : (entry[i] / size) * (excess / (1 + step * ridges[index]));
    }),
};

export const multilevelKernels: KernelSet<MultilevelKernels> = {
  plain,
  binary,
  bind: (wasm, holds) => ({
    elasticSweep(plan, arrays, penalty) {
      const { pulls, contrasts, twiddles, branches, curvature, fourier, complex } = plan;
      const { x, pull, move } = arrays;
      const { thresholds, ridges, nonnegative } = penalty;
      const used = [pulls, contrasts, branches, x, pull, move, thresholds, ridges];
      if (branches.length === 0 || !used.every(holds) || (fourier && !holds(twiddles)))
        return plain.elasticSweep(plan, arrays, penalty);
      return () => {
        wasm.usePlan(
          pulls.byteOffset,
          contrasts.byteOffset,
          twiddles.byteOffset,
          branches.byteOffset,
          curvature,
        );
        wasm.usePenalty(thresholds.byteOffset, ridges.byteOffset, +nonnegative);
        return (
          wasm.sweep(x.byteOffset, pull.byteOffset, move.byteOffset, move.length, +fourier, +complex) !== 0
        );
      };
    },
  }),
};
