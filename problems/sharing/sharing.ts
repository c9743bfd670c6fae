import { splitInto } from '../../core/arrays.js';
import type { PluginContext } from '../../core/context/context.js';
import type { BlockModel } from '../../core/contracts/problem.js';
import { resolveModel } from '../../core/model/resolve.js';
import { blockSchema } from '../../core/model/schemas.js';
import { option, z } from '../../core/schema.js';
import { entryCount } from '../../core/space.js';
import { builtIn } from '../../core/spec.js';
import { sameShape } from '../../operators/domain.js';
import { defineProblemWith } from '../define.js';

export interface SharingFields {
  /** Σ Aᵢxᵢ */
  readonly total: Float64Array;
}

/**
 * Minimises Σ fᵢ(xᵢ) + g(Σ Aᵢxᵢ − supply): each block has its own cost, and all share g. Without `shared` it is the
 * exchange problem, Σ fᵢ(xᵢ) subject to Σ Aᵢxᵢ = supply. x has one row for each block, and `multiplier` holds the
 * prices.
 *
 * @example
 * const wants = [[3], [1]].map((b) => ({ fn: { use: 'least-squares', b } }));
 * const { x, multiplier } = await sharing({ blocks: wants, supply: [2] }).solve(); // x = [2, 0], at the price 1
 */
export const sharing = defineProblemWith<SharingFields>()({
  name: 'sharing',
  summary: 'Costs of their own and one on their total: Σ fᵢ(xᵢ) + g(Σ Aᵢxᵢ − supply), or an exchange.',
  options: z.strictObject({
    blocks: blockSchema.shape.blocks.describe("each party's cost fn, with its operator Aᵢ and its set"),
    shared: option
      .term()
      .optional()
      .describe('the cost g of the total; without it, the total must equal supply'),
    supply: option.array('vector').optional().describe('what there is to share; 0 by default'),
  }),
  create({ blocks: own, shared, supply }, context) {
    const { vector, allocate } = context;
    const surplus =
      shared === undefined ? [] : [{ fn: shared, operator: builtIn('identity', { scale: -1 }) }];
    const posed = { blocks: [...own, ...surplus], rhs: supply };
    const { blocks, rhs, space } = resolveModel(posed, context as PluginContext, undefined) as BlockModel;
    const operators = blocks.slice(0, own.length).map(({ operator }) => operator);
    const sizes = operators.map(({ domain }) => domain.size);
    const size = sizes.reduce((sum, length) => sum + length);
    const [{ domain, range }] = operators;
    const alike = operators.every(
      (other) => other.domain.size === domain.size && sameShape(other.domain.shape, domain.shape),
    );
    const shape = alike ? [own.length, ...domain.shape] : [entryCount({ ...space, size })];
    const image = allocate(rhs.length);
    const totalOf = (x: Float64Array): Float64Array => {
      const total = new Float64Array(rhs.length);
      splitInto(x, sizes).forEach((part, i) => {
        operators[i].apply(image, part);
        vector.combine(total, 1, total, 1, image);
      });
      return total;
    };
    return {
      problem: { blocks, rhs: { ...range, data: rhs } },
      present: (x) => ({ x: x.slice(0, size), shape: [...shape], total: totalOf(x) }),
      variableOf(x) {
        if (x.length !== size)
          throw context.invalid(`the start has ${x.length} values, but the blocks have ${size}.`);
        const variable = allocate(space.size);
        variable.set(x);
        if (shared !== undefined) vector.combine(variable.subarray(size), 1, totalOf(x), -1, rhs);
        return variable;
      },
    };
  },
});
