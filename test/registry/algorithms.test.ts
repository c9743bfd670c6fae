import { checkAlgorithm } from '../../testing/index.js';
import { algorithms } from './support.js';

describe('every registered algorithm', () => {
  for (const name of algorithms)
    it(`${name} finds the optimum of each family that it accepts`, () =>
      checkAlgorithm(name, { checks: ['optimum'] }));
});
