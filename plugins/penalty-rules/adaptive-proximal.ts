import { definePenaltyRule } from '../../core/define.js';
import { z } from '../../core/schema.js';

/**
 * Starts the proximal weights of a Jacobi sweep far below their proven bound, and raises them by `factor`
 * whenever a step fails to contract; that step is then undone. The value is a fraction of the bound.
 *
 * @example jacobiProximalAdmm({ tuning: adaptiveProximal({ factor: 1.5 }) })
 */
export const adaptiveProximal = definePenaltyRule({
  name: 'adaptive-proximal',
  summary: 'Raises the proximal weights of a Jacobi sweep only as far as contraction demands.',
  options: z.strictObject({ factor: z.number().gt(1).default(2).describe('the factor of each increase') }),
  create: ({ factor }) => ({
    initial: (suggest) => suggest(),
    update: ({ penalty, contraction = 1 }) => (contraction > 0 ? penalty : factor * penalty),
  }),
});
