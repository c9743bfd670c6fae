import { expect } from 'chai';
import { Matrix, solve } from 'ml-matrix';
import { minimize, seededRandom, sparseRecovery, superResolve } from '../../index.js';
import { lassoObjective } from './support.js';

/** A regression whose first column is `size` times the others, with its optimum by QR. */
function lopsided(size) {
  const random = seededRandom(2);
  const A = Array.from({ length: 40 }, () =>
    Array.from({ length: 8 }, (_, j) => random.normal() * (j === 0 ? size : 1)),
  );
  const b = A.map((row) => row[0] + 3 * row[1] - 2 * row[2] + 0.1 * random.normal());
  const best = solve(new Matrix(A), Matrix.columnVector(b)).to1DArray();
  return { A, b, optimum: lassoObjective({ A, b, lambda: 0 }, best) };
}

const leastSquares = ({ A, b }, options = {}) =>
  minimize({ smooth: { use: 'least-squares', A, b } }, options).solveSync();

describe("'converged' without a gap", () => {
  for (const [algorithm, size] of [
    ['fista', 100],
    ['admm', 1e4],
    [undefined, 1e6],
  ]) {
    it(`waits for the small columns beside one ${size} times as large (${algorithm ?? 'default'})`, () => {
      const data = lopsided(size);
      const { status, objective, gap } = leastSquares(data, { algorithm });
      expect([status, gap]).to.deep.equal(['converged', undefined]);
      expect(objective / data.optimum).to.be.closeTo(1, 2e-5);
    });
  }

  it('is not claimed by a gradient method that has fitted only the large column', () => {
    expect(leastSquares(lopsided(1e4), { algorithm: 'fista', maxIterations: 200 }).status).to.equal(
      'max-iterations',
    );
    expect(leastSquares(lopsided(1e6), { algorithm: 'fista', maxIterations: 200 }).status).to.be.oneOf([
      'max-iterations',
      'stalled',
    ]);
  });

  it('is not claimed before a continuation has reached the true weight', () => {
    const { A, b } = lopsided(1e4);
    const { x } = sparseRecovery({ A, b, penalty: 'mcp', lambda: 1 }).solveSync();
    [1, 3, -2].forEach((value, j) => expect(x[j]).to.be.closeTo(value, 0.1));
  });

  it('comes where the optimum and the objective at 0 are both 0', () => {
    const { A, b } = lopsided(1);
    const start = Array(8).fill(1);
    const { status, x } = leastSquares({ A, b: b.fill(0) }, { algorithm: 'fista', start });
    expect(status).to.equal('converged');
    expect(Math.hypot(...x)).to.be.below(1e-6);
  });

  it('gives the same picture on a baseline 1000 times its contrast', () => {
    const [plain, raised] = [0, 1000].map((baseline) => {
      const data = Float64Array.from({ length: 48 ** 2 }, (_, i) => baseline + (i % 48 > 30 ? 0.4 : 0));
      return superResolve({ image: { data, shape: [48, 48] }, factor: 2, lambda: 0.005 }).solveSync();
    });
    expect(raised.status).to.equal('converged');
    expect(raised.objective / plain.objective).to.be.closeTo(1, 2e-4);
  });
});
