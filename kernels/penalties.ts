import { binary } from './generated/penalties.js';
import type { Holds, KernelSet, WasmFunctions } from './kernel-set.js';

/**
 * f(x) = Σ tᵢ|xᵢ| + ½ rᵢxᵢ², with tᵢ = threshold·weightsᵢ and rᵢ = ridge·ridgeWeightsᵢ, restricted to x ≥ 0
 * where `nonnegative`. Absent weights are all 1.
 */
export interface Elastic {
  readonly threshold: number;
  readonly weights?: Float64Array;
  readonly ridge: number;
  readonly ridgeWeights?: Float64Array;
  readonly nonnegative: boolean;
}

/** An array of shape outer × length × inner × run, in which the group (o, p) is x[o, :, p, :]. */
export interface GroupLayout {
  readonly outer: number;
  readonly length: number;
  readonly inner: number;
  readonly run: number;
}

/** The loops of ℓ1, the elastic net and group norms. `out` may be the input. */
export interface PenaltyKernels {
  /** f(x), leaving out the sign constraint. */
  elasticValue: (x: Float64Array, f: Elastic) => number;
  /** The prox of step·f. */
  elasticProx: (out: Float64Array, x: Float64Array, step: number, f: Elastic) => void;
  /** The prox of step·f*. */
  elasticDualProx: (out: Float64Array, y: Float64Array, step: number, f: Elastic) => void;
  /** f*(y), where an entry with no ridge may pass its threshold by `allowance`. */
  elasticDualValue: (y: Float64Array, allowance: number, f: Elastic) => number;
  /** The largest s ≤ 1 with f*(s·y) finite, where an unpenalised entry counts as 0 up to `allowance`. */
  elasticDualScale: (y: Float64Array, allowance: number, f: Elastic) => number;
  /** Whether some xᵢ < bound. */
  anyBelow: (x: Float64Array, bound: number) => boolean;
  /** The 2-norm of each group. */
  groupNorms: (norms: Float64Array, x: Float64Array, layout: GroupLayout) => void;
  /** Scales each group from its norm to its target; a group of zeros stays so. */
  resizeGroups: (
    out: Float64Array,
    x: Float64Array,
    targets: Float64Array,
    norms: Float64Array,
    layout: GroupLayout,
  ) => void;
  /** Projects each group on the ball of `radius`, or with `keepExcess` takes that projection away. */
  splitGroups: (
    out: Float64Array,
    x: Float64Array,
    radius: number,
    keepExcess: boolean,
    layout: GroupLayout,
  ) => void;
}

const thresholdAt = (f: Elastic, i: number): number => (f.weights ? f.threshold * f.weights[i] : f.threshold);
const ridgeAt = (f: Elastic, i: number): number => (f.ridgeWeights ? f.ridge * f.ridgeWeights[i] : f.ridge);
const clip = (value: number, bound: number, f: Elastic): number =>
  Math.min(f.nonnegative ? value : Math.max(value, -bound), bound);

/** The prox of step·f at entry i, for a real value or a magnitude. */
export function elasticEntry(value: number, step: number, i: number, f: Elastic): number {
  return (value - clip(value, step * thresholdAt(f, i), f)) / (1 + step * ridgeAt(f, i));
}

function groupStart(group: number, { length, inner, run }: GroupLayout): number {
  const position = group % inner;
  return ((group - position) * length + position) * run;
}

function groupNorm(x: Float64Array, start: number, { length, inner, run }: GroupLayout): number {
  let sum = 0;
  for (let k = 0, first = start; k < length; k++, first += inner * run)
    for (let j = first; j < first + run; j++) sum += x[j] * x[j];
  return Math.sqrt(sum);
}

function scaleGroup(
  out: Float64Array,
  x: Float64Array,
  factor: number,
  start: number,
  layout: GroupLayout,
): void {
  const { length, inner, run } = layout;
  for (let k = 0, first = start; k < length; k++, first += inner * run)
    for (let j = first; j < first + run; j++) out[j] = factor * x[j];
}

const ratio = (target: number, norm: number): number => (norm === 0 ? 0 : target / norm);

const plain: PenaltyKernels = {
  elasticValue(x, f) {
    let sum = 0;
    for (let i = 0; i < x.length; i++) {
      const size = Math.abs(x[i]);
      sum += size * (thresholdAt(f, i) + (ridgeAt(f, i) / 2) * size);
    }
    return sum;
  },
  elasticProx(out, x, step, f) {
    for (let i = 0; i < x.length; i++) out[i] = elasticEntry(x[i], step, i, f);
  },
  elasticDualProx(out, y, step, f) {
    for (let i = 0; i < y.length; i++) {
      const inside = clip(y[i], thresholdAt(f, i), f);
      out[i] = inside + ratio(ridgeAt(f, i), ridgeAt(f, i) + step) * (y[i] - inside);
    }
  },
  elasticDualValue(y, allowance, f) {
    let sum = 0;
    for (let i = 0; i < y.length; i++) {
      const excess = Math.abs(y[i] - clip(y[i], thresholdAt(f, i), f));
      const ridge = ridgeAt(f, i);
      if (!(ridge === 0 && excess <= allowance)) sum += excess * (excess / ridge);
    }
    return sum / 2;
  },
  elasticDualScale(y, allowance, f) {
    let scale = 1;
    for (let i = 0; i < y.length; i++) {
      const size = f.nonnegative ? y[i] : Math.abs(y[i]);
      const threshold = thresholdAt(f, i);
      if (ridgeAt(f, i) === 0 && size > (threshold || allowance)) scale = Math.min(scale, threshold / size);
    }
    return scale;
  },
  anyBelow(x, bound) {
    for (let i = 0; i < x.length; i++) if (x[i] < bound) return true;
    return false;
  },
  groupNorms(norms, x, layout) {
    for (let g = 0; g < norms.length; g++) norms[g] = groupNorm(x, groupStart(g, layout), layout);
  },
  resizeGroups(out, x, targets, norms, layout) {
    for (let g = 0; g < norms.length; g++)
      scaleGroup(out, x, ratio(targets[g], norms[g]), groupStart(g, layout), layout);
  },
  splitGroups(out, x, radius, keepExcess, layout) {
    for (let g = 0; g < layout.outer * layout.inner; g++) {
      const start = groupStart(g, layout);
      const norm = groupNorm(x, start, layout);
      const inside = Math.min(norm, radius);
      scaleGroup(out, x, ratio(keepExcess ? norm - inside : inside, norm), start, layout);
    }
  },
};

function bind(wasm: WasmFunctions, holds: Holds): PenaltyKernels {
  /** Hands f to the module for the next call, unless the module cannot reach one of the arrays. */
  const choose = (
    x: Float64Array,
    { threshold, weights, ridge, ridgeWeights, nonnegative }: Elastic,
  ): boolean => {
    if (!holds(x) || (weights && !holds(weights)) || (ridgeWeights && !holds(ridgeWeights))) return false;
    wasm.chooseElastic(
      threshold,
      weights?.byteOffset ?? 0,
      ridge,
      ridgeWeights?.byteOffset ?? 0,
      Number(nonnegative),
    );
    return true;
  };
  const map =
    (name: 'elasticProx' | 'elasticDualProx'): PenaltyKernels['elasticProx'] =>
    (out, x, step, f) =>
      holds(out) && choose(x, f)
        ? wasm[name](out.byteOffset, x.byteOffset, step, x.length)
        : plain[name](out, x, step, f);
  const reduce =
    (name: 'elasticDualValue' | 'elasticDualScale'): PenaltyKernels['elasticDualValue'] =>
    (y, allowance, f) =>
      choose(y, f) ? wasm[name](y.byteOffset, allowance, y.length) : plain[name](y, allowance, f);
  const axes = ({ outer, length, inner, run }: GroupLayout): number[] => [outer, length, inner, run];
  return {
    elasticValue: (x, f) =>
      choose(x, f) ? wasm.elasticValue(x.byteOffset, x.length) : plain.elasticValue(x, f),
    elasticProx: map('elasticProx'),
    elasticDualProx: map('elasticDualProx'),
    elasticDualValue: reduce('elasticDualValue'),
    elasticDualScale: reduce('elasticDualScale'),
    anyBelow: (x, bound) =>
      holds(x) ? wasm.anyBelow(x.byteOffset, bound, x.length) !== 0 : plain.anyBelow(x, bound),
    groupNorms: (norms, x, layout) =>
      holds(norms) && holds(x)
        ? wasm.groupNorms(norms.byteOffset, x.byteOffset, ...axes(layout))
        : plain.groupNorms(norms, x, layout),
    resizeGroups: (out, x, targets, norms, layout) =>
      holds(out) && holds(x) && holds(targets) && holds(norms)
        ? wasm.resizeGroups(
            out.byteOffset,
            x.byteOffset,
            targets.byteOffset,
            norms.byteOffset,
            ...axes(layout),
          )
        : plain.resizeGroups(out, x, targets, norms, layout),
    splitGroups: (out, x, radius, keepExcess, layout) =>
      holds(out) && holds(x)
        ? wasm.splitGroups(out.byteOffset, x.byteOffset, radius, Number(keepExcess), ...axes(layout))
        : plain.splitGroups(out, x, radius, keepExcess, layout),
  };
}

export const penaltyKernels: KernelSet<PenaltyKernels> = { plain, binary, bind };
