import type { ElasticNetForm } from './contracts/term.js';

/** The element of gradient + ∂g(x) with the least norm, which is 0 exactly at a minimiser. `out` may be `gradient`. */
export function leastSubgradient(
  out: Float64Array,
  gradient: Float64Array,
  x: Float64Array,
  { thresholds, ridges, nonnegative }: ElasticNetForm,
): void {
  for (let j = 0; j < x.length; j++) {
    if (x[j] !== 0) out[j] = gradient[j] + ridges[j] * x[j] + Math.sign(x[j]) * thresholds[j];
    else
      out[j] =
        Math.min(gradient[j] + thresholds[j], 0) +
        (nonnegative ? 0 : Math.max(gradient[j] - thresholds[j], 0));
  }
}
