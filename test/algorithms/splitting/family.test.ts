import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import { divergesAt, NEGATED, runFor, threeBlocks } from '../../../bench/reproduce/block-runs.js';
import { dot, minus, mix, solved } from '../../../bench/reproduce/dense-algebra.js';
import {
  asMatrix,
  gaussianMatrix,
  gaussianVector,
  lowRankPlusSparse,
  norm,
  relativeError,
  seededRandom,
} from '../../../bench/reproduce/instances.js';
import { inertial, InputError, minimize, PluginError, relaxed } from '../../../index.js';
import { SEQUENTIAL, MANY_BLOCKS, ON_BLOCKS, ON_INCLUSIONS, regression } from './family.js';
import { expectClose, flat, quadraticBlocks, warningsOf } from './quadratic-blocks.js';

describe('three blocks on which a Gauss-Seidel sweep diverges', () => {
  const start = [1, 1, 1];

  it('ends plain ADMM with a fixed penalty in a DivergenceError, after a warning', () => {
    const algorithm = { use: 'admm', penalty: 1 };
    expect(divergesAt(threeBlocks(), algorithm, 2000, start)).to.be.below(2000);
    expect(warningsOf(threeBlocks(), algorithm)).to.deep.equal(['outside-proven-range']);
  });

  for (const use of MANY_BLOCKS) {
    it(`are solved by ${use}, with a fixed penalty and with its own`, () => {
      for (const algorithm of [{ use, penalty: 1 }, use]) {
        const { status, x, warnings } = minimize(threeBlocks(), {
          algorithm,
          start,
          maxIterations: 30_000,
        }).solveSync();
        expect({ status, warnings }).to.deep.equal({ status: 'converged', warnings: [] });
        expect(norm(x)).to.be.below(1e-6);
      }
    });
  }
});

describe('the products of one iteration', () => {
  const perIteration = (problem, algorithm) => {
    const [early, late] = [10, 20].map((count) => runFor(problem, algorithm, count).counts);
    return ['operator', 'adjoint', 'prox'].map((kind) => (late[kind] - early[kind]) / 10);
  };
  const three = quadraticBlocks(3).problem;
  const variants = ['explicit', 'explicit-self-extrapolated', 'explicit-coupled'];
  const oneOfEach = [
    { use: 'linearized-admm', backSubstitution: false },
    { use: 'generalized-admm', solver: 'linearized' },
    { use: 'inertial-admm', solver: 'linearized' },
    { use: 'relaxed-admm', solver: 'linearized' },
    { use: 'inertial-proximal-admm', relaxation: 1.5 },
    'inertial-proximal-admm',
    'jacobi-proximal-admm',
    ...variants.map((variant) => ({ use: 'two-step-fixed-point', variant })),
    ...[
      'corrected-jacobi-admm',
      'variable-splitting-admm',
      'parallel-splitting-1',
      'parallel-splitting-2',
    ].map((use) => ({ use, solver: 'linearized' })),
    inertial(relaxed('jacobi-proximal-admm', 1.1), 0.1),
  ];
  for (const algorithm of oneOfEach) {
    it(`are one A, one A* and one prox for each block in ${JSON.stringify(algorithm)}`, () =>
      expect(perIteration(three, algorithm)).to.deep.equal([3, 3, 3]));
  }

  it('are two A, one A* and one prox for each block in distributed Douglas-Rachford', () =>
    expect(perIteration(three, 'distributed-douglas-rachford')).to.deep.equal([6, 3, 3]));

  it('are one more A and A* for all blocks but the last in back substitution', () =>
    expect(perIteration(three, 'linearized-admm')).to.deep.equal([5, 5, 3]));

  it('are one A and A* for each block in the sequential methods', () => {
    for (const algorithm of SEQUENTIAL) {
      const { blocks, rhs } = three;
      const problem = { blocks: [blocks[0], blocks[1], { fn: 'squared-l2' }], rhs };
      expect(perIteration(problem, algorithm).slice(0, 2)).to.deep.equal([3, 3]);
    }
  });

  it('are one A and A* for each inner step of inexact ADMM, and one more to start', () => {
    const [operator, adjoint, innerSteps] = perIteration(regression, 'inexact-inertial-admm');
    expect(Math.max(operator, adjoint)).to.be.at.most(innerSteps + 1 + 1e-9);
  });
});

describe('the proven ranges', () => {
  const [two, three] = [quadraticBlocks(2), quadraticBlocks(3)];
  const square = two.squares[1];
  const shortest = 1 / Math.max(...three.squares);
  const ranges = [
    [two, 'generalized-admm', { dualFactor: 1.61 }, { dualFactor: 1.62 }],
    [
      two,
      'generalized-admm',
      ...[0.99, 1.01].map((factor) => ({ solver: [null, { use: 'linearized', factor }] })),
    ],
    [
      two,
      'generalized-admm',
      ...[0.5, 0.6].map((dualFactor) => ({
        dualFactor,
        solver: [null, { use: 'linearized', factor: 1.45 }],
      })),
    ],
    [
      two,
      'generalized-admm',
      ...[0.99 / (1 + square), 2].map((step) => ({ penalty: 1, solver: [null, { use: 'gradient', step }] })),
    ],
    [
      two,
      'generalized-admm',
      ...[0.99, 1.45].map((factor) => ({ solver: [{ use: 'linearized', factor }, null] })),
    ],
    [
      two,
      'generalized-admm',
      ...[1.01, 0.9].map((factor) => ({
        solver: [null, { use: 'metric', diagonal: Array(4).fill(Math.ceil(factor * square)) }],
      })),
    ],
    [two, 'admm', ...[0.99, 1.45].map((factor) => ({ solver: { use: 'linearized', factor } }))],
    [two, 'relaxed-admm', { relaxation: 1.99 }, { relaxation: 2 }],
    [two, 'inertial-admm', { inertia: 0.3 }, { inertia: 0.3, relaxation: 1.6 }],
    [two, 'inertial-admm', { inertia: 0.5 }, { inertia: 0.5, relaxation: 1.9 }],
    [two, 'inertial-admm', { inertia: { use: 'summable', cap: 0.9 } }, { inertia: -0.2 }],
    [three, 'linearized-admm', { backSubstitution: 0.99 }, { backSubstitution: false }],
    [three, 'linearized-admm', { steps: shortest }, { steps: 1.1 * shortest }],
    [three, 'jacobi-proximal-admm', { tuning: false }, { proximal: 'none' }],
    [three, 'jacobi-proximal-admm', { weights: 1 }, { weights: 1, tuning: false }],
    [three, 'inertial-proximal-admm', { inertia: 0.33 }, { inertia: 0.34 }],
    [three, 'inertial-proximal-admm', { relaxation: 1.9 }, { relaxation: 2 }],
    [three, 'inertial-proximal-admm', { relaxation: 1.1, inertia: 0.1 }, { relaxation: 1.9, inertia: 0.3 }],
    [three, 'inertial-proximal-admm', { steps: 0.49 * shortest }, { steps: shortest }],
    [three, 'two-step-fixed-point', ...[0.3, 0.5].map((theta) => ({ variant: 'implicit-inertial', theta }))],
    [three, 'two-step-fixed-point', { steps: 0.1 * shortest }, { steps: shortest }],
    [three, 'parallel-splitting-1', { weights: [2, 4, 4.1] }, { weights: 3 }],
    [three, 'parallel-splitting-2', { eta: 2.01 }, { eta: 2 }],
    [three, 'parallel-splitting-2', { relaxation: 0.5 }, { relaxation: 1.1 }],
    [three, 'distributed-douglas-rachford', { relaxation: 1.9 }, { relaxation: 2.2 }],
    [three, 'distributed-douglas-rachford', { step: 0.01 }, { step: 1 }],
    [three, 'spli-admm', { inertia: 0.45 }, { inertia: 0.5 }],
    [three, 'scli-admm', { damping: 10, penalty: 1000 }, { damping: 1, penalty: 5 }],
    [
      { problem: regression },
      'inertial-douglas-rachford',
      { inertia: 0.05 },
      { inertia: 0.5, relaxation: 1.9 },
    ],
    [
      { problem: regression },
      'inexact-inertial-admm',
      { inertia: 0.1, relaxation: 1.7606 },
      { inertia: 0.11, relaxation: 1.7606 },
    ],
    [
      { problem: regression },
      'inexact-inertial-admm',
      { acceptance: 'primal-dr' },
      { acceptance: 'primal-dr', inertia: 0.1 },
    ],
  ];
  for (const [{ problem }, use, inside, outside] of ranges) {
    it(`of ${use} end between ${JSON.stringify(inside)} and ${JSON.stringify(outside)}`, () => {
      expect(warningsOf(problem, { use, ...inside })).to.deep.equal([]);
      expect(warningsOf(problem, { use, ...outside })).to.include('outside-proven-range');
    });
  }

  it('hold the default inertial and relaxed variants of ADMM and Douglas-Rachford', () => {
    for (const base of ['admm', 'douglas-rachford'])
      for (const vary of [inertial, relaxed]) expect(warningsOf(regression, vary(base))).to.deep.equal([]);
  });

  it('do not hold inertia on top of a long relaxation', () => {
    for (const base of [
      'relaxed-admm',
      relaxed('admm', 1.9),
      relaxed('douglas-rachford', 1.9),
      'inexact-inertial-admm',
    ])
      expect(warningsOf(regression, inertial(base, 0.3)), JSON.stringify(base)).to.include(
        'outside-proven-range',
      );
  });
});

describe('block problems', () => {
  const solve = (problem, algorithm, tolerance = 1e-9) => {
    const last = minimize(problem, { algorithm, tolerance, maxIterations: 30_000 }).solveSync();
    expect(last.status).to.equal('converged');
    return last;
  };
  const { M, lowRank, sparse } = lowRankPlusSparse(seededRandom(2), {
    rows: 18,
    columns: 14,
    rank: 1,
    outliers: 6,
  });

  for (const algorithm of ON_BLOCKS) {
    it(`${algorithm} finds the blocks and the multiplier of a quadratic problem`, () => {
      const { problem, solution } = quadraticBlocks(MANY_BLOCKS.includes(algorithm) ? 3 : 2, 5);
      expectClose(flat(solve(problem, algorithm)), flat(solution), 1e-4);
    });

    it(`${algorithm} splits a matrix into a low-rank and a sparse block`, () => {
      const { blocks } = solve(
        { blocks: [{ fn: 'nuclear' }, { fn: { use: 'l1', weight: 0.35 } }], rhs: M },
        algorithm,
        1e-7,
      );
      expect(relativeError(blocks[0], lowRank)).to.be.below(1e-4);
      expect(relativeError(blocks[1], sparse)).to.be.below(1e-4);
    });

    it(`${algorithm} keeps each block in its set`, () => {
      const blocks = [
        { fn: { use: 'squared-l2', centre: [3, -2, 0.5] }, set: { use: 'box', lower: 0, upper: 1 } },
        { fn: { use: 'l1', weight: 0.1 }, operator: NEGATED, set: { use: 'box', upper: 0.8 } },
      ];
      expectClose(solve({ blocks, rhs: [0, 0, 0] }, algorithm).x, [0.8, 0, 0.4, 0.8, 0, 0.4], 1e-6);
    });

    it(`${algorithm} names the block whose shape disagrees`, () => {
      const attempt = (block) => () => solve({ blocks: [{ fn: 'l1' }, block], rhs: [1, 2] }, algorithm);
      expect(attempt({ fn: 'l1', operator: [[1], [2], [3]] })).to.throw(InputError, 'blocks[1]');
      expect(attempt({ fn: { use: 'squared-l2', centre: [1, 2, 3] }, operator: [[1], [2]] })).to.throw(
        InputError,
        'blocks[1]',
      );
    });
  }

  it('refuse a list of options whose length is not the number of blocks', () => {
    expect(() => solve(threeBlocks(), { use: 'linearized-admm', steps: [1, 1] })).to.throw(
      InputError,
      /2 entries.*3 blocks/,
    );
  });

  it('name the block that its solver cannot take', () => {
    expect(() =>
      solve({ blocks: [{ fn: 'squared-l2' }, { fn: 'l1' }], rhs: [1] }, { use: 'admm', solver: 'gradient' }),
    ).to.throw(PluginError, 'blocks[1]');
  });

  it('refuse an option that another makes meaningless', () => {
    expect(() =>
      solve(threeBlocks(), { use: 'jacobi-proximal-admm', proximal: 'none', weights: 1 }),
    ).to.throw(InputError, 'weights');
    expect(() =>
      solve(threeBlocks(), { use: 'distributed-douglas-rachford', step: 0.1, scale: 2, penalty: 1 }),
    ).to.throw(InputError, 'scale');
  });

  it('refuse a step or a weight of 0, which would never move', () => {
    for (const algorithm of [
      ...['linearized-admm', 'two-step-fixed-point', 'inertial-proximal-admm'].map((use) => ({
        use,
        steps: 0,
      })),
      ...['parallel-splitting-1', 'jacobi-proximal-admm'].map((use) => ({ use, weights: 0 })),
    ])
      expect(() => solve(threeBlocks(), algorithm), algorithm.use).to.throw(InputError, /step|weights/);
  });
});

describe('inclusions', () => {
  const random = seededRandom(4);
  const S = asMatrix(gaussianMatrix(random, 6, 6));
  const M = S.clone().sub(S.transpose()).add(Matrix.eye(6));
  const q = gaussianVector(random, 6);
  const apply = (out, x) =>
    out.set(
      minus(
        M.to2DArray().map((row) => dot(row, x)),
        q,
      ),
    );
  const resolvent = (out, v, step) =>
    out.set(solved(M.clone().mul(step).add(Matrix.eye(6)), mix([1, v], [step, q])));
  const operator = { apply, resolvent, lipschitz: () => M.norm() };

  for (const algorithm of ON_INCLUSIONS) {
    it(`${algorithm} solves a complementarity problem, with the operators in either order`, () => {
      for (const inclusion of [
        [operator, 'nonnegative'],
        ['nonnegative', operator],
      ]) {
        const { x, status } = minimize(
          { inclusion, shape: [6] },
          { algorithm, tolerance: 1e-10, maxIterations: 5000 },
        ).solveSync();
        const value = new Float64Array(6);
        apply(value, x);
        expect(status).to.equal('converged');
        expect(norm(x.map((entry, i) => Math.min(entry, value[i])))).to.be.below(1e-8);
      }
    });
  }

  for (const algorithm of [...ON_INCLUSIONS, 'inertial-relaxed-hpp']) {
    it(`${algorithm} finds the zero of one operator`, () => {
      const { x, status } = minimize(
        { inclusion: [operator], shape: [6] },
        { algorithm, tolerance: 1e-10, maxIterations: 5000 },
      ).solveSync();
      expect(status).to.equal('converged');
      expectClose(x, solved(M, q), 1e-8);
    });
  }

  it('are refused by the methods on blocks', () => {
    for (const algorithm of ON_BLOCKS)
      expect(() => minimize({ inclusion: [operator], shape: [6] }, { algorithm }).solveSync()).to.throw(
        PluginError,
        'inclusion',
      );
  });
});
