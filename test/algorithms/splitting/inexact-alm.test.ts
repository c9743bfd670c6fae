import { Matrix } from 'ml-matrix';
import { mix } from '../../../bench/reproduce/dense-algebra.js';
import { expectRule, quadraticBlocks } from './quadratic-blocks.js';

describe('the inexact augmented Lagrangian method', () => {
  it('is one sweep for each penalty of a geometric sequence, when that grows regardless', () => {
    const three = quadraticBlocks(3);
    let penalty = 0.01 / 1.25;
    return expectRule(three, { use: 'inexact-alm', initial: 0.01, balance: 0 }, ({ blocks, multiplier }) => {
      penalty *= 1.25;
      const x = [...blocks];
      const pull = () => mix([1, multiplier], [penalty, three.residual(x)]);
      for (const i of x.keys()) x[i] = three.step(i, x[i], pull(), Matrix.mul(three.grams[i], penalty));
      return { blocks: x, multiplier: pull() };
    });
  });
});
