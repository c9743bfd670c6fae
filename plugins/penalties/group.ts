import { defineProx } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { groupOptions, readGroups, sumOfGroupNorms } from './consecutive-groups.js';
import { realOrComplex } from './magnitudes.js';

/**
 * f(x) = weight·Σ groupWeights_g‖x_g‖₂ over groups of consecutive entries.
 *
 * Yuan and Lin, "Model selection and estimation in regression with grouped variables".
 *
 * @example prox(group({ weight: 2.5, groupSizes: [2, 1] }), [3, 4, 1]); // [1.5, 2, 0]
 */
export const group = defineProx({
  name: 'group',
  summary: 'The group-lasso penalty, a weighted sum of the 2-norms of groups',
  options: z.strictObject(groupOptions),
  properties: { convex: true, complex: true },
  create: ({ weight, groupSizes, groupWeights }, context) => {
    const groups = readGroups(context, groupSizes, groupWeights);
    const real = sumOfGroupNorms(context, groups, weight);
    return { ...realOrComplex(context, groups.space, real), space: groups.space };
  },
});
