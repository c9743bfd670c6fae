import { defineCoupling } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { spacesFit, spaceText } from '../../core/space.js';
import { fitted } from '../losses/data.js';
import { solverFor, solverOption } from '../losses/prox-solver.js';

/**
 * (weight/2)‖Σ Bᵢxᵢ − b‖². A block whose operator is `null` takes no part; `'identity'` gives Bᵢ = I.
 *
 * @example minimize({ blocks, rhs, coupling: leastSquaresCoupling({ operators: [B1, B2, 'identity'] }) })
 */
export const leastSquaresCoupling = defineCoupling({
  name: 'least-squares',
  summary: 'The squared residual (weight/2)‖Σ Bᵢxᵢ − b‖² across the blocks.',
  options: z.strictObject({
    operators: z
      .array(option.operator().nullable())
      .describe('the operator of each block, or null for one that takes no part'),
    b: option.array('vector').optional().describe('the data; 0 by default'),
    weight: option.weight(),
    solver: solverOption,
  }),
  create({ weight, ...options }, context, spaces) {
    const { vector, allocate } = context;
    if (options.operators.length !== spaces.length) {
      throw context.invalid(
        `there are ${spaces.length} blocks but ${options.operators.length} operators. Give one for each block, or null.`,
      );
    }
    const operators = options.operators.map((input, i) =>
      input === null ? undefined : context.operator(input, spaces[i]),
    );
    const first = operators.findIndex(Boolean);
    const range = operators[first]?.range;
    if (!range)
      throw context.invalid('every operator is null. Give at least one, or leave the coupling out.');
    operators.forEach((operator, i) => {
      if (operator && !spacesFit(operator.range, range))
        throw context.invalid(
          `operators[${i}] gives ${spaceText(operator.range)} values, but operators[${first}] gives ${spaceText(range)}.`,
        );
    });
    const b = options.b
      ? fitted(context.array(options.b, 'b'), 'b', range, context, 'the output of the operators').data
      : allocate(range.size);
    const solvers = operators.map((operator) => operator && solverFor({ operator }, options.solver, context));
    const pulls = operators.map((operator) => allocate(operator?.domain.size ?? 0));
    const [residual, image] = [allocate(range.size), allocate(range.size)];

    const residualAt = (blocks: readonly Float64Array[], without = -1): Float64Array => {
      vector.scale(residual, -1, b);
      operators.forEach((operator, i) => {
        if (!operator || i === without) return;
        operator.apply(image, blocks[i]);
        vector.combine(residual, 1, residual, 1, image);
      });
      return residual;
    };
    return {
      value: (blocks) => 0.5 * weight * vector.dot(residualAt(blocks), residual),
      gradient(out, blocks, index) {
        const operator = operators[index];
        if (!operator) return void out.fill(0);
        operator.adjoint(out, residualAt(blocks));
        vector.scale(out, weight, out);
      },
      lipschitz: (index) => (operators[index] ? weight * context.norm(operators[index]) ** 2 : 0),
      prox(out, v, step, blocks, index) {
        const [operator, solver] = [operators[index], solvers[index]];
        if (!operator || !solver) return out.set(v);
        operator.adjoint(pulls[index], residualAt(blocks, index));
        vector.combine(out, 1, v, -step * weight, pulls[index]);
        solver.solve(out, out, [step * weight], 1);
      },
    };
  },
});
