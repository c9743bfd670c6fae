import { definePenaltyRule } from '../../core/define.js';
import { PluginError } from '../../core/errors.js';
import { z } from '../../core/schema.js';

/**
 * β* = √(Lν/(‖A‖²·λmin(AAᵀ))), which gives the best proven linear rate when a block's function is
 * ν-strongly convex with an L-Lipschitz gradient (Deng, "Generalizations of the Alternating Direction Method
 * of Multipliers for Large-Scale and Distributed Optimization").
 *
 * @example generalizedAdmm({ penalty: optimalPenalty({ strongConvexity: 0.2 }) })
 */
export const optimalPenalty = definePenaltyRule({
  name: 'optimal-penalty',
  summary: 'The penalty with the best proven rate, for a smooth and strongly convex block.',
  options: z.strictObject({
    strongConvexity: z
      .number()
      .positive()
      .optional()
      .describe("ν, where the block's function does not declare it"),
    smallestEigenvalue: z
      .number()
      .positive()
      .optional()
      .describe("λmin(AAᵀ), where A's rows are not orthogonal"),
  }),
  create({ strongConvexity, smallestEigenvalue }, context, { blocks }) {
    for (const { fn, operator } of blocks) {
      const convexity = strongConvexity ?? fn.properties?.strongConvexity;
      const smallest = smallestEigenvalue ?? operator.properties?.orthogonalRows;
      if (!fn.lipschitz || !convexity || !smallest) continue;
      const penalty = Math.sqrt((fn.lipschitz() * convexity) / smallest) / context.norm(operator);
      context.note('penalty', penalty);
      return { initial: () => penalty };
    }
    throw new PluginError(
      'optimal-penalty: needs a block with a Lipschitz gradient, strong convexity and an operator of full row rank. Give strongConvexity and smallestEigenvalue where they are not declared.',
    );
  },
});
