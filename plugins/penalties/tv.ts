import { defineProx } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import type { Prox } from '../../core/contracts/term.js';
import { builtIn } from '../../core/spec.js';
import { dualProjectionProx } from './dual-projection.js';
import { l1 } from './l1.js';
import { l21 } from './l21.js';
import type { Penalty, ProxCall } from './magnitudes.js';
import { isRealLine, tv1d } from './tv-1d.js';

type Norm = Penalty & { readonly conjugate: { readonly prox: ProxCall } };

/**
 * f(x) = weight·Σ ‖(∇x)ₚ‖ over the positions p of an array of any shape, with forward differences that are
 * zero at the far edge. The norm is the 2-norm when `isotropic`, and else the 1-norm.
 *
 * The prox is iterative: its objective is within `tolerance` (relative) of the least. On a real signal with
 * one axis it is that of `tv-1d`, which is exact and has a conjugate.
 *
 * @example prox(tv({ weight: 0.25 }), [[0, 1], [0, 1]]); // about [0.25, 0.75, 0.25, 0.75]
 */
export const tv = defineProx({
  name: 'tv',
  summary: 'The total variation of a signal, image or volume',
  options: z.strictObject({
    weight: option.weight(),
    isotropic: z.boolean().default(true).describe("sums the gradient's 2-norms, and not its magnitudes"),
    channels: z
      .boolean()
      .default(false)
      .describe('each 2-norm also runs over the colours, so that they share edges'),
    tolerance: z
      .number()
      .nonnegative()
      .lt(1)
      .default(1e-6)
      .describe('the relative duality gap at which the prox stops'),
    maxIterations: z.int().positive().default(10_000).describe('the most iterations in one call of the prox'),
  }),
  properties: { convex: true, complex: true, accuracy: 'iterative' },
  create: ({ weight, isotropic, channels, tolerance, maxIterations }, context): Prox => {
    const { space } = context;
    if (channels && !isotropic)
      throw context.invalid('channels is true, but isotropic is false. Only a 2-norm can couple colours.');
    if (channels && !space.channels)
      throw context.invalid(
        'channels is true, but the variable has no colour axis. Mark its array with channels: true.',
      );
    if (isRealLine(space))
      return { ...(context.term(tv1d({ weight })) as Prox), properties: { accuracy: 'exact' } };

    const operator = context.operator(builtIn('gradient'));
    const outer = context.term(
      isotropic ? l21({ weight, channels }) : l1({ weight }),
      operator.range,
    ) as Norm;
    const differences = context.allocate(operator.range.size);
    return {
      properties: { tolerance },
      value: (x) => {
        context.uncounted(() => operator.apply(differences, x));
        return outer.value(differences);
      },
      prox: dualProjectionProx(context, {
        operator,
        norm: outer.value,
        project: outer.conjugate.prox,
        weight,
        tolerance,
        maxIterations,
      }),
      composed: { outer, operator },
    };
  },
});
