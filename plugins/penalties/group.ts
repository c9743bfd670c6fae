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
    const { space, bounds, weights } = groups;
    const width = space.complex ? 2 : 1;
    const unpenalised = [];
    for (let g = 0; g + 1 < bounds.length; g++) {
      if (weight === 0 || weights?.[g] === 0)
        for (let i = width * bounds[g]; i < width * bounds[g + 1]; i++) unpenalised.push(i);
    }
    return { ...realOrComplex(context, space, real), space, unpenalised: Int32Array.from(unpenalised) };
  },
});
