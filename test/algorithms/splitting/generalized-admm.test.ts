import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import {
  divergesAt,
  eventsOf,
  lassoProblem,
  NEGATED,
  runFor,
  threeBlocks,
} from '../../../bench/reproduce/block-runs.js';
import {
  dot,
  gram,
  minus,
  mix,
  softThreshold,
  solved,
  times,
  transposeTimes,
} from '../../../bench/reproduce/dense-algebra.js';
import {
  asDense,
  distance,
  gaussianMatrix,
  gaussianVector,
  norm,
  seededRandom,
} from '../../../bench/reproduce/instances.js';
import {
  expectClose,
  expectRule,
  expectSameIterates,
  mixPoints,
  quadraticBlocks,
  spectrumOf,
} from './quadratic-blocks.js';

const penalty = 0.7;

describe('generalized ADMM', () => {
  const two = quadraticBlocks(2);
  const { grams, squares, eye, step, residual } = two;
  const diagonal = [1.1, 1.2, 1.3, 1.4].map((factor) => factor * squares[1]);
  const D = Matrix.add(grams[1], eye(2));
  // The last block's P + βAᵀA under each solver.
  const solvers = [
    ['exact', 1.5, Matrix.mul(grams[1], penalty)],
    [{ use: 'linearized', step: 0.02 }, 0.9, eye(penalty / 0.02)],
    [{ use: 'gradient', step: 0.02 }, 0.9, eye(1 / 0.02 - 1)],
    [{ use: 'metric', diagonal }, 1, Matrix.diag(diagonal).mul(penalty)],
    [{ use: 'metric', matrix: D }, 1, Matrix.mul(D, penalty)],
  ];
  for (const [solver, dualFactor, W] of solvers) {
    it(`is the thesis's rule with the proximal matrix of the solver ${solver.use ?? solver}`, () =>
      expectRule(
        two,
        { use: 'generalized-admm', penalty, dualFactor, solver: ['exact', solver] },
        ({ blocks: [u, v], multiplier: y }) => {
          u = step(0, u, mix([1, y], [penalty, residual([u, v])]), Matrix.mul(grams[0], penalty));
          v = step(1, v, mix([1, y], [penalty, residual([u, v])]), W);
          return { blocks: [u, v], multiplier: mix([1, y], [dualFactor * penalty, residual([u, v])]) };
        },
      ));
  }

  it('never lengthens its step in the norm of its proof', async () => {
    const events = await eventsOf(two.problem, { use: 'admm', penalty }, 31);
    const lengths = events
      .slice(1)
      .map(
        ({ blocks, multiplier }, k) =>
          penalty * norm(times(two.A[1], minus(blocks[1], events[k].blocks[1]))) ** 2 +
          distance(multiplier, events[k].multiplier) ** 2 / penalty,
      );
    lengths.slice(1).forEach((length, k) => expect(length).to.be.at.most(lengths[k]));
  });

  it('needs a dual step below 1 with an indefinite proximal matrix', async () => {
    const problem = { blocks: [{ fn: 'zero' }], rhs: [0] };
    for (const [dualFactor, radius] of [
      [0.5, 0.764],
      [1, 1.258],
    ]) {
      const [largest] = await spectrumOf(problem, {
        use: 'generalized-admm',
        penalty: 1,
        dualFactor,
        solver: { use: 'linearized', factor: 1.45 },
      });
      expect(largest).to.be.closeTo(radius, 1e-3);
    }
  });

  it('takes the penalty √(Lν) as optimal under an identity constraint', async () => {
    const fn = { use: 'add-quadratic', fn: { use: 'least-squares', A: [[10, 0]], b: [1] }, weight: 0.2 };
    const problem = { blocks: [{ fn: 'l1', operator: NEGATED }, { fn }], rhs: [0, 0] };
    const [ours, expected] = ['optimal-penalty', Math.sqrt(100.2 * 0.2)].map(
      (rule) => runFor(problem, { use: 'generalized-admm', penalty: rule }, 5, [1, 1, 1, 1]).x,
    );
    expectClose(ours, expected, 1e-3);
  });
});

describe('consensus ADMM', () => {
  it('solves each part apart, and thresholds their mean', async () => {
    const random = seededRandom(1);
    const [A, b] = [gaussianMatrix(random, 12, 5), gaussianVector(random, 12)];
    const parts = [0, 1, 2].map((i) => ({ data: A.data.slice(20 * i, 20 * i + 20), shape: [4, 5] as const }));
    let z = new Float64Array(5);
    let duals = parts.map(() => z);
    for (const { x } of await eventsOf(
      lassoProblem(A, b, 0.5),
      { use: 'consensus-admm', penalty, partition: 3 },
      25,
    )) {
      const copies = parts.map((part, i) =>
        solved(
          gram(part).add(Matrix.eye(5).mul(penalty)),
          mix([1, transposeTimes(part, b.slice(4 * i, 4 * i + 4))], [penalty, z], [-1, duals[i]]),
        ),
      );
      z = softThreshold(
        mix(
          ...copies.flatMap((copy, i) => [
            [1 / 3, copy],
            [1 / (3 * penalty), duals[i]],
          ]),
        ),
        0.5 / (3 * penalty),
      );
      duals = duals.map((dual, i) => mix([1, dual], [penalty, minus(copies[i], z)]));
      expectClose(x, z);
    }
  });
});

describe('the Jacobi methods', () => {
  const three = quadraticBlocks(3);
  const { A, grams, squares, eye, step, residual } = three;
  const jacobi = ({ blocks, multiplier }, curvature, dualFactor = 1) => {
    const next = blocks.map((x, i) =>
      step(i, x, mix([1, multiplier], [penalty, residual(blocks)]), curvature(i)),
    );
    return { blocks: next, multiplier: mix([1, multiplier], [dualFactor * penalty, residual(next)]) };
  };
  const exact = (i) => Matrix.mul(grams[i], penalty);

  it('have the spectral radii 1.0278, 4.2577 and 0.9940 on the three-block example', async () => {
    const weights = [3, 6, 9].map((square) => 2.01 * square);
    const methods = [
      [{ use: 'admm' }, 1.0278],
      [{ use: 'jacobi-proximal-admm', proximal: 'none' }, 4.2577],
      [{ use: 'jacobi-proximal-admm', proximal: 'standard', tuning: false, weights }, 0.994],
    ];
    for (const [method, radius] of methods) {
      const algorithm = { ...method, penalty: 1 };
      expect((await spectrumOf(threeBlocks(), algorithm))[0]).to.be.closeTo(radius, 1e-4);
      expect(divergesAt(threeBlocks(), algorithm, 1500, [1, 1, 1]) < Infinity).to.equal(radius > 1);
    }
  });

  it('take the proven weights when they are not tuned', async () => {
    const options = { use: 'jacobi-proximal-admm', penalty, tuning: false, dualFactor: 0.5 };
    await expectRule(
      three,
      options,
      (point) => jacobi(point, (i) => eye(1.01 * penalty * 2 * squares[i]), 0.5),
      25,
      1e-2,
    );
    await expectRule(
      three,
      { ...options, proximal: 'standard' },
      (point) => jacobi(point, (i) => exact(i).add(eye(1.01 * penalty * squares[i])), 0.5),
      25,
      1e-2,
    );
  });

  for (const proximal of ['linearized', 'standard']) {
    it(`undo a ${proximal} step that fails the thesis's test, and double the weights`, async () => {
      const gamma = 1.3;
      let tau = 0.1 * penalty;
      const curvature = (i) => (proximal === 'standard' ? exact(i).add(eye(tau)) : eye(tau));
      await expectRule(
        three,
        { use: 'jacobi-proximal-admm', penalty, proximal, weights: 0.1, dualFactor: gamma },
        (point) => {
          const next = jacobi(point, curvature, gamma);
          const move = mixPoints([1, point], [-1, next]);
          const energy = move.blocks.reduce((sum, d, i) => sum + dot(d, times(asDense(curvature(i)), d)), 0);
          const cross = dot(move.multiplier, minus(residual(point.blocks), residual(next.blocks)));
          if (
            energy +
              ((2 - gamma) / (penalty * gamma ** 2)) * norm(move.multiplier) ** 2 -
              (2 / gamma) * cross >
            0
          )
            return next;
          tau *= 2;
          return point;
        },
      );
      expect(tau).to.be.above(penalty);
    });
  }

  it('correct a plain step by the length (G + 2Δλᵀs)/G', () =>
    expectRule(three, { use: 'corrected-jacobi-admm', penalty }, (point) => {
      const move = mixPoints([1, point], [-1, jacobi(point, exact)]);
      const images = move.blocks.map((d, i) => times(A[i], d));
      const s = mix(...images.map((image) => [1, image]));
      const G =
        penalty * [...images, s].reduce((sum, image) => sum + dot(image, image), 0) +
        norm(move.multiplier) ** 2 / penalty;
      return mixPoints([1, point], [-(G - 2 * dot(move.multiplier, s)) / G, move]);
    }));

  it('match variable splitting with one multiplier for each block', async () => {
    const mean = (vectors) => mix(...vectors.map((vector) => [1 / 3, vector]));
    const share = (x, i) => mix([1, times(A[i], x)], [-1 / 3, three.rhs]);
    let duals = A.map(() => three.start.multiplier);
    await expectRule(three, { use: 'variable-splitting-admm', penalty }, ({ blocks }) => {
      const t = blocks.map((x, i) => mix([1, share(x, i)], [1 / penalty, duals[i]]));
      const gap = (x, i) => minus(share(x, i), minus(t[i], mean(t)));
      const next = blocks.map((x, i) => step(i, x, mix([1, duals[i]], [penalty, gap(x, i)]), exact(i)));
      duals = duals.map((dual, i) => mix([1, dual], [penalty, gap(next[i], i)]));
      return { blocks: next, multiplier: mean(duals) };
    });
  });

  it("are Tao's first algorithm, in both of its forms", async () => {
    const tao = { use: 'parallel-splitting-1', penalty, weights: 3.5 };
    const deng = { use: 'jacobi-proximal-admm', penalty, tuning: false };
    await expectSameIterates(threeBlocks('squared-l2', [1, 2, 3]), tao, {
      ...deng,
      proximal: 'standard',
      weights: [7.5, 15, 22.5],
    });
    await expectSameIterates(
      three.problem,
      { ...tao, solver: { use: 'linearized', step: 1 / 30 } },
      { ...deng, weights: 105 },
    );
  });
});
