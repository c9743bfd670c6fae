// proxflow/core has no built-in plugins, so this package adds none to a user's bundle.
import { defineOperator, defineProx, pluginModule } from 'proxflow/core';

/** f(x) = Σ up·max(xᵢ, 0) + down·max(−xᵢ, 0): an ℓ1 norm with a price for each sign. */
export const lopsidedL1 = defineProx({
  name: 'lopsided-l1',
  summary: 'An ℓ1 norm with one weight for positive entries and another for negative ones.',
  properties: { convex: true, separable: true },
  create({ up = 1, down = 1 }, context) {
    if (!(up > 0 && down > 0)) throw context.invalid(`up and down must be positive, not ${up} and ${down}.`);
    /** How many times y oversteps [−down, up], where the conjugate is finite. */
    const reach = (y) => y.reduce((most, v) => Math.max(most, v / up, -v / down), 0);
    return {
      value: (x) => x.reduce((sum, v) => sum + Math.max(up * v, -down * v), 0),
      prox(out, x, step) {
        for (let i = 0; i < x.length; i++) out[i] = x[i] - Math.max(-step * down, Math.min(step * up, x[i]));
      },
      // Optional: with it, events have a duality gap.
      conjugate: {
        value: (y) => (reach(y) <= 1 + 1e-9 ? 0 : Infinity),
        scale: (y) => Math.min(1, 1 / reach(y)),
      },
    };
  },
});

/** (Ax)ᵢ = x₀ + … + xᵢ: a signal from its jumps. */
export const runningSum = defineOperator({
  name: 'running-sum',
  summary: 'The running sum of a signal.',
  create: (_, { space }) => ({
    domain: space,
    range: space,
    apply(out, x) {
      for (let i = 0, sum = 0; i < x.length; i++) out[i] = sum += x[i];
    },
    adjoint(out, y) {
      for (let i = y.length - 1, sum = 0; i >= 0; i--) out[i] = sum += y[i];
    },
  }),
});

/** For `createContainer(staircaseModule)`, after which specs can name these plugins. */
export const staircaseModule = pluginModule([lopsidedL1, runningSum]);
