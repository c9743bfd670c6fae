import type { Context, ResidentArray } from '../../core/contracts/context.js';
import type { Smooth } from '../../core/contracts/term.js';
import { convexityOf } from '../calculus/carried.js';
import { indicator, onCone } from '../sets/membership.js';
import { sliceOf, widthOf } from './data.js';

/** (weight/2)‖x − b‖² */
export function squaredDistance(target: ResidentArray, weight: number, context: Context): Smooth {
  const { vector } = context;
  const { data: b, space } = target;
  const width = widthOf(space);
  const prox = (out: Float64Array, y: Float64Array, step: number): void =>
    vector.combine(out, weight / (weight + step), y, (-step * weight) / (weight + step), b);
  return {
    space,
    properties: { ...convexityOf(weight), separable: true, complex: true },
    value: (x) => 0.5 * weight * vector.squaredDistance(x, b),
    gradient(out, x) {
      vector.combine(out, 1, x, -1, b);
      if (weight !== 1) vector.scale(out, weight, out);
    },
    lipschitz: () => weight,
    curvature: (out) => void out.fill(weight),
    hessian: { weight },
    centre: b,
    prox: (out, x, step) =>
      vector.combine(out, 1 / (1 + step * weight), x, (step * weight) / (1 + step * weight), b),
    entryProx(entry, step, index) {
      for (let part = 0; part < width; part++)
        entry[part] = (entry[part] + step * weight * b[index * width + part]) / (1 + step * weight);
    },
    conjugate:
      weight > 0
        ? { value: (y) => vector.dot(y, y) / (2 * weight) + vector.dot(y, b), prox }
        : onCone({ value: (y) => indicator(vector.maxAbs(y), 0), prox }),
    slice: (start, end) => squaredDistance(sliceOf(target, start, end), weight, context),
  };
}
