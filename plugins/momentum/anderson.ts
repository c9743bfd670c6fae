import { defineMomentumRule } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { choleskyKernels } from '../../kernels/matrix/cholesky.js';

/** The moves of a converging iteration are nearly parallel, so their Gram matrix needs damping. */
const DAMPING = 1e-10;

/**
 * Every `memory` moves, jumps to Σ cᵢxᵢ with the weights Σ cᵢ = 1 that make Σ cᵢ(xᵢ − xᵢ₋₁) shortest.
 * The algorithm keeps the jump only if it lowers the objective.
 *
 * @example inertial('forward-backward', anderson({ memory: 5 }))
 */
export const anderson = defineMomentumRule({
  name: 'anderson',
  summary: 'Extrapolates from the last few iterates at once.',
  options: z.strictObject({
    memory: z.int().min(2).max(50).default(5).describe('the number of moves that are combined'),
  }),
  create({ memory }, context, { size }) {
    const { vector, allocate, workspace } = context;
    const cholesky = workspace.load(choleskyKernels);
    const history = context.slots({
      iterates: Array.from({ length: memory + 1 }, () => allocate(size)),
      count: 0,
    });
    const [gram, weights] = [allocate(memory * memory), allocate(memory)];
    let views = history.iterates;
    return {
      coefficient: () => 0,
      restart: () => void (history.count = 0),
      extrapolate(x) {
        if (views[0].length !== x.length)
          views = history.iterates.map((iterate) => iterate.subarray(0, x.length));
        views[history.count++].set(x);
        if (history.count <= memory) return false;
        history.count = 0;
        for (let i = 0; i < memory; i++) {
          for (let j = 0; j <= i; j++)
            gram[i * memory + j] = gram[j * memory + i] = vector.dotDifferences(
              views[i + 1],
              views[i],
              views[j + 1],
              views[j],
            );
          gram[i * memory + i] *= 1 + DAMPING;
        }
        if (!cholesky.factor(gram, memory)) return false;
        cholesky.solve(gram, memory, weights.fill(1));
        const total = weights.reduce((sum, weight) => sum + weight);
        if (!(total > 0 && total < Infinity)) return false;
        for (let i = 0; i < memory - 1; i++)
          vector.addDifference(x, x, weights[i] / total, views[i + 1], views[memory]);
        return true;
      },
    };
  },
});
