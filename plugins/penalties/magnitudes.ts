// Penalties that see x only through the 2-norms of groups of its values. A complex entry is a group of two.
import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Term } from '../../core/contracts/term.js';
import { entryCount } from '../../core/space.js';
import { penaltyKernels, type GroupLayout } from '../../kernels/penalties.js';

export type ProxCall = (out: Float64Array, x: Float64Array, step: number) => void;

/** A term with both a value and a prox. */
export type Penalty = Term & { readonly value: (x: Float64Array) => number; readonly prox: ProxCall };

/** A division of a variable's values into groups. */
export interface Grouping {
  readonly count: number;
  readonly norms: (norms: Float64Array, x: Float64Array) => void;
  /** Scales each group from its norm to its target. `out` may be `x`. */
  readonly resize: (out: Float64Array, x: Float64Array, targets: Float64Array, norms: Float64Array) => void;
}

export function regularGrouping(context: Context, layout: GroupLayout): Grouping {
  const kernels = context.workspace.load(penaltyKernels);
  return {
    count: layout.outer * layout.inner,
    norms: (norms, x) => kernels.groupNorms(norms, x, layout),
    resize: (out, x, targets, norms) => kernels.resizeGroups(out, x, targets, norms, layout),
  };
}

/**
 * f(x) = g(the norms of the groups of x), for a real g that no change of sign affects. The prox, the conjugate,
 * the gradient and the convex split of f are those of g on the norms, with every group keeping its direction.
 */
export function onNorms(context: Context, grouping: Grouping, g: Penalty): Penalty {
  const norms = context.allocate(grouping.count);
  const targets = context.allocate(grouping.count);
  const measure = (reduce: (norms: Float64Array) => number) => (x: Float64Array) => {
    grouping.norms(norms, x);
    return reduce(norms);
  };
  const radial =
    (map: ProxCall) =>
    (out: Float64Array, x: Float64Array, step = 0) => {
      grouping.norms(norms, x);
      map(targets, norms, step);
      grouping.resize(out, x, targets, norms);
    };
  const { conjugate, gradient, split } = g;
  return {
    properties: g.properties,
    value: measure(g.value),
    prox: radial(g.prox),
    gradient: gradient && radial(gradient),
    lipschitz: g.lipschitz,
    conjugate: conjugate && {
      value: measure(conjugate.value),
      scale: conjugate.scale && measure(conjugate.scale),
      prox: conjugate.prox && radial(conjugate.prox),
    },
    split: split && { weight: split.weight, subgradient: radial(split.subgradient) },
  };
}

/** The real penalty g itself on a real or unknown space, and g of the magnitudes on a complex one. */
export function realOrComplex(context: Context, space: Space | undefined, g: Penalty): Penalty {
  if (!space?.complex) return g;
  const grouping = regularGrouping(context, { outer: 1, length: 1, inner: entryCount(space), run: 2 });
  const { entryProx } = g;
  const magnitude = new Float64Array(1);
  return {
    ...onNorms(context, grouping, g),
    entryProx:
      entryProx &&
      ((entry, step, index) => {
        const size = Math.sqrt(entry[0] * entry[0] + entry[1] * entry[1]);
        magnitude[0] = size;
        entryProx(magnitude, step, index);
        const factor = size === 0 ? 0 : magnitude[0] / size;
        entry[0] *= factor;
        entry[1] *= factor;
      }),
  };
}
