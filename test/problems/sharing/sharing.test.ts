import { expect } from 'chai';
import {
  applied,
  gaussianMatrix,
  gaussianVector,
  relativeError,
  seededRandom,
} from '../../../bench/reproduce/instances.js';
import { InputError, sharing } from '../../../index.js';

const wanting = (...wishes) => wishes.map((b) => ({ fn: { use: 'least-squares', b } }));

describe('sharing', () => {
  it('spreads a shortage evenly in an exchange, and gives its price, in any units', () => {
    for (const unit of [1e-8, 1, 1e8]) {
      const scaled = (values) => values.map((value) => unit * value);
      const blocks = wanting(
        ...[
          [3, 1],
          [1, 1],
          [2, -5],
        ].map(scaled),
      );
      const fit = sharing({ blocks, supply: scaled([3, 0]) }, { tolerance: 1e-10 }).solveSync();
      expect(fit).to.deep.include({ status: 'converged', shape: [3, 2], warnings: [] });
      expect(relativeError(fit.x, scaled([2, 2, 0, 2, 1, -4]))).to.be.below(1e-4);
      expect(relativeError(fit.multiplier, scaled([1, -1]))).to.be.below(1e-4);
      expect(relativeError(fit.total, scaled([3, 0]))).to.be.below(1e-9);
    }
  });

  it('soft-thresholds the total under a shared ℓ1 cost', () => {
    const data = { blocks: wanting([3, 1], [2, -0.5]), shared: 'l1' };
    const fit = sharing(data, { tolerance: 1e-12 }).solveSync();
    expect(relativeError(fit.x, [2, 0.75, 1, -0.75])).to.be.below(1e-5);
    expect(sharing(data, { start: fit.x, maxIterations: 0 }).solveSync().objective).to.be.closeTo(
      fit.objective,
      1e-6,
    );
  });

  it('keeps each block in its set, under its own operator', () => {
    const [first, second] = wanting([3], [1, 1]);
    const blocks = [
      { ...first, set: { use: 'box', upper: 0.5 } },
      { ...second, operator: [[1, 1]] },
    ];
    const fit = sharing({ blocks, supply: [1] }, { tolerance: 1e-9 }).solveSync();
    expect(fit.shape).to.deep.equal([3]);
    expect(relativeError(fit.x, [0.5, 0.25, 0.25])).to.be.below(1e-6);
  });

  it('finds the planted exchange of twenty parties with least-squares costs', () => {
    const random = seededRandom(1);
    const truth = Array.from({ length: 20 }, () => gaussianVector(random, 8));
    const supply = truth.reduce((sum, part) => sum.map((value, i) => value + part[i]));
    const blocks = truth.map((x) => {
      const A = gaussianMatrix(random, 12, 8);
      return { fn: { use: 'least-squares', A, b: applied(A, x) } };
    });
    const fit = sharing({ blocks, supply }).solveSync();
    expect(fit.status).to.equal('converged');
    expect(
      relativeError(
        fit.x,
        truth.flatMap((part) => [...part]),
      ),
    ).to.be.below(1e-4);
  });

  it('names the block whose shape disagrees', () => {
    expect(() => sharing({ blocks: wanting([1, 2], [1, 2, 3]) }).solveSync()).to.throw(
      InputError,
      /blocks\[1\].*3 values/,
    );
  });
});
