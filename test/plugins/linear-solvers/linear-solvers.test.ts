import { expect } from 'chai';
import { Matrix, solve } from 'ml-matrix';
import { PluginContext } from '../../../core/context/context.js';
import { Environment } from '../../../core/context/environment.js';
import { InputError, PluginError } from '../../../core/errors.js';
import { seededRandom } from '../../../core/random.js';
import { entryCount, spaceOf } from '../../../core/space.js';
import { TRANSFORMS } from '../../../core/transforms.js';
import { toDense } from '../../../operators/matrices/to-dense.js';
import { conjugateGradient } from '../../../plugins/linear-solvers/index.js';
import {
  coordinatesOf,
  expectNear,
  randomMatrix,
  randomVector,
  times,
} from '../../kernels/matrix/reference.js';
import { withContext } from '../../support/context.js';

const random = seededRandom(3);

/** An operator known only by its products. */
const productsOf = (A, properties = {}) => ({
  domain: spaceOf([A.columns]),
  range: spaceOf([A.rows]),
  properties,
  apply: (out, x) => out.set(times(A, x)),
  adjoint: (out, y) => out.set(times(A.transpose(), y)),
});

function adjointOf(operator) {
  return {
    domain: operator.range,
    range: operator.domain,
    apply: operator.adjoint,
    adjoint: operator.apply,
    adjointOf: operator,
  };
}

/** diag(factors)·U for a transform U, with the property that says so. */
function weightedTransform(context, basis, space, factors) {
  const copy = (out, x) => out.set(x);
  const U =
    basis === 'identity'
      ? { range: space, forward: copy, inverse: copy }
      : context.service(TRANSFORMS)(basis, space);
  const weigh = (y) => y.map((value, i) => value * factors[U.range.complex ? i >> 1 : i]);
  return {
    domain: space,
    range: U.range,
    properties: { normal: { basis, eigenvalues: () => factors.map((factor) => factor ** 2) } },
    apply(out, x) {
      U.forward(out, x);
      out.set(weigh(out));
    },
    adjoint: (out, y) => U.inverse(out, weigh(y)),
  };
}

const solverOf = (context, spec, parts) =>
  context.plugin('linear-solver', spec, { space: parts[0].operator.domain, parts });

function denseSystem(parts, weights, shift) {
  return parts.reduce((sum, { operator, symmetric }, i) => {
    const { data, shape } = toDense(operator);
    const transposed = Matrix.from1DArray(shape[1], shape[0], data);
    return sum.add((symmetric ? transposed : transposed.mmul(transposed.transpose())).mul(weights[i]));
  }, Matrix.eye(parts[0].operator.domain.size).mul(shift));
}

/** Solves in place for a consistent right side, with several sets of numbers in turn, and checks each residual. */
function expectSolves(context, spec, parts, unit = 1) {
  const solver = solverOf(context, spec, parts);
  for (const [weight, shift] of [
    [1, 0.7],
    [42, 42 * 0.7],
    [3, 0],
    [0, 2],
    [1, 1e-9],
    [1, 1e-14],
    [1, 1e-20],
    [0, 0],
    [1, 0.7],
  ]) {
    const weights = parts.map((_, i) => weight * (i + 1));
    const M = denseSystem(parts, weights, shift * unit);
    const rhs = times(M, randomVector(random, M.rows));
    const x = Float64Array.from(rhs);
    solver.solve(x, x, weights, shift * unit);
    expectNear(times(M, x), rhs, 2e-11);
  }
}

const withDuplicates = (A) =>
  A.setRow(1, A.getRow(0)).setColumn(1, A.getColumn(0)).mulColumn(2, 0).mulRow(2, 0);

for (const name of ['automatic', 'cholesky', 'conjugate-gradient', 'partan', 'lsqr']) {
  describe(`the linear solver ${name}`, () => {
    it('solves tall, wide and singular systems, stored or not, in any units', () =>
      withContext((context) => {
        for (const [rows, columns] of [
          [1, 1],
          [1, 4],
          [13, 6],
          [6, 13],
          [7, 7],
        ]) {
          for (const unit of [1e-30, 1, 1e30]) {
            const full = randomMatrix(random, rows, columns).mul(unit);
            for (const A of rows > 1
              ? [full, withDuplicates(full.clone())]
              : [full, Matrix.zeros(rows, columns)]) {
              const operators = [
                A,
                coordinatesOf(A),
                productsOf(A),
                adjointOf(context.operator(A.transpose(), null)),
              ];
              for (const input of operators)
                expectSolves(context, name, [{ operator: context.operator(input, null) }], unit ** 2);
            }
          }
        }
      }));

    it('solves sums with symmetric parts and multiples of I, and complex systems', () => {
      for (const backend of ['simd', 'plain']) {
        withContext(
          (context) => {
            const root = randomMatrix(random, 3, 5);
            const parts = [
              { operator: productsOf(Matrix.eye(5).mul(-2), { identity: -2 }) },
              { operator: context.operator(root.transpose().mmul(root), null), symmetric: true },
              { operator: context.operator(randomMatrix(random, 2, 5), null) },
            ];
            for (const chosen of [[0], [1], [0, 2], [1, 2], [0, 1, 2]])
              expectSolves(
                context,
                name,
                chosen.map((i) => parts[i]),
              );
            const complex = { data: randomVector(random, 24), shape: [3, 4], complex: true };
            expectSolves(context, name, [{ operator: context.operator(complex, null) }]);
          },
          { backend },
        );
      }
    });

    it('keeps the part of the solution that only a small shift determines', () =>
      withContext((context) => {
        const operator = productsOf(new Matrix([[3, 4]]), { orthogonalRows: 25 });
        const out = new Float64Array(2);
        solverOf(context, name, [{ operator }]).solve(out, Float64Array.of(7, 1), [1], 1e-6);
        expectNear(out, [3 / (25 + 1e-6) + 4e6, 4 / (25 + 1e-6) - 3e6], 2e-8);
      }));

    it('passes NaN on, and recovers from it', () =>
      withContext((context) => {
        const solver = solverOf(context, name, [
          {
            operator: context.operator(
              [
                [2, 0],
                [0, 1],
              ],
              null,
            ),
          },
        ]);
        const out = new Float64Array(2);
        solver.solve(out, Float64Array.of(NaN, 1), [1], 1);
        expect(out[0]).to.deep.equal(NaN);
        solver.solve(out, Float64Array.of(5, 4), [1], 1);
        expectNear(out, [1, 2]);
      }));
  });
}

describe('cholesky', () => {
  it('reads a stored matrix without products, and makes the Gram matrix of any other once', () =>
    withContext((context) => {
      const A = randomMatrix(random, 9, 4);
      let calls = 0;
      const counting = (operator) => ({ ...operator, apply: (out, x) => (calls++, operator.apply(out, x)) });
      solverOf(context, 'cholesky', [{ operator: counting(context.operator(A, null)) }]);
      solverOf(context, 'cholesky', [{ operator: counting(adjointOf(context.operator(A, null))) }]);
      expect(calls).to.equal(0);
      const parts = [{ operator: context.operator(counting(productsOf(A)), null) }];
      for (const shift of [1, 2])
        solverOf(context, 'cholesky', parts).solve(new Float64Array(4), randomVector(random, 4), [1], shift);
      expect(calls).to.equal(4);
    }));

  it('solves a wide system whose singular values span eight orders of magnitude', () =>
    withContext((context) => {
      const decay = Array.from({ length: 20 }, (_, k) => 10 ** (-0.4 * k));
      const A = randomMatrix(random, 20, 20)
        .mulRowVector(decay)
        .mmul(randomMatrix(random, 20, 50));
      const M = A.transpose().mmul(A);
      const [rhs, x] = [times(M, randomVector(random, 50)), new Float64Array(50)];
      solverOf(context, 'cholesky', [{ operator: context.operator(A, null) }]).solve(
        x,
        Float64Array.from(rhs),
        [1],
        0,
      );
      expectNear(times(M, x), rhs, 1e-9);
    }));

  it('refuses an indefinite matrix', () =>
    withContext((context) => {
      const solver = solverOf(context, 'cholesky', [
        {
          operator: context.operator(
            [
              [1, 2],
              [2, 1],
            ],
            null,
          ),
          symmetric: true,
        },
      ]);
      expect(() => solver.solve(new Float64Array(2), Float64Array.of(1, 0), [1], 0)).to.throw(
        InputError,
        'not positive semidefinite',
      );
    }));
});

describe('fourier-diagonal', () => {
  const spaces = [spaceOf([8]), spaceOf([2, 4], { complex: true }), spaceOf([4, 2, 3], { channels: true })];
  const maskedFactors = (space) => randomVector(random, entryCount(space)).map((value) => Math.max(value, 0));

  for (const basis of ['fourier', 'cosine', 'hadamard', 'identity']) {
    it(`solves systems that are diagonal in the ${basis} basis, singular ones too`, () =>
      withContext((context) => {
        for (const space of basis === 'hadamard' ? spaces : [...spaces, spaceOf([3, 5])]) {
          const parts = [0, 1].map(() => ({
            operator: weightedTransform(context, basis, space, maskedFactors(space)),
          }));
          if (basis === 'identity') parts[1].symmetric = true;
          expectSolves(context, 'fourier-diagonal', parts);
        }
      }));
  }

  it('refuses parts with different bases', () =>
    withContext((context) => {
      const parts = ['fourier', 'cosine'].map((basis) => ({
        operator: weightedTransform(context, basis, spaces[0], maskedFactors(spaces[0])),
      }));
      expect(() => solverOf(context, 'fourier-diagonal', parts)).to.throw(PluginError, 'fourier, cosine');
    }));
});

describe('the iterative solvers', () => {
  for (const use of ['partan', 'lsqr']) {
    it(`${use} takes the steps of conjugate gradients, and ends after as many as there are unknowns`, () =>
      withContext((context) => {
        const A = randomMatrix(random, 30, 8);
        const parts = [{ operator: context.operator(A, null) }];
        const rhs = randomVector(random, 8);
        const after = (name, maxIterations) => {
          const out = new Float64Array(8);
          solverOf(context, { use: name, maxIterations, tolerance: 0 }, parts).solve(out, rhs, [1], 0);
          return out;
        };
        for (let steps = 1; steps <= 8; steps++)
          expectNear(after(use, steps), after('conjugate-gradient', steps));
        expectNear(after(use, 8), solve(A.transpose().mmul(A), Matrix.columnVector([...rhs])).to1DArray());
      }));
  }

  it('warn when cut short, and go on from the solution in their slots', () => {
    const environment = new Environment({});
    const build = environment.newBuild();
    const context = PluginContext.root(environment, build, 'test');
    const parts = [{ operator: productsOf(randomMatrix(random, 30, 8)) }];
    const solver = solverOf(context, conjugateGradient({ maxIterations: 3 }), parts);
    const rhs = randomVector(random, 8);
    const next = () => {
      const out = new Float64Array(8);
      solver.solve(out, rhs, [1], 1);
      return out;
    };
    const first = next();
    const saved = new Float64Array(build.slots.size);
    build.slots.save(saved);
    const second = next();
    build.slots.restore(saved);
    expect(next()).to.deep.equal(second).and.not.deep.equal(first);
    expect([...build.warnings.values()].map(({ code }) => code)).to.deep.equal(['inexact-linear-solve']);
    environment.release();
  });
});

describe('automatic', () => {
  const choice = (makeOperators) =>
    withContext((context) => {
      solverOf(
        context,
        'automatic',
        makeOperators(context).map((operator) => ({ operator })),
      );
      return context.description.uses.at(-1).notes.solver;
    });
  const tight = productsOf(
    new Matrix([
      [3, 4, 0, 0],
      [0, 0, 0, -5],
    ]),
    { orthogonalRows: 25 },
  );
  const identity = productsOf(Matrix.eye(4), { orthogonalColumns: 1 });
  const diagonalOf = (size) => ({
    shape: [size, size],
    data: Array(size).fill(2),
    row: [...Array(size).keys()],
    col: [...Array(size).keys()],
  });

  it('chooses by the properties and sizes of the operators', () => {
    expect(choice(() => [identity])).to.equal('closed-form');
    expect(choice(() => [identity, tight])).to.equal('closed-form');
    expect(
      choice((context) => [
        identity,
        weightedTransform(context, 'cosine', spaceOf([4]), randomVector(random, 4)),
      ]),
    ).to.equal('fourier-diagonal');
    expect(choice(() => [tight, tight])).to.equal('cholesky');
    expect(choice((context) => [context.operator(Matrix.ones(2, 6000), null)])).to.equal('cholesky');
    expect(choice((context) => [context.operator(diagonalOf(2000), null)])).to.equal('conjugate-gradient');
  });

  it('solves in closed form', () =>
    withContext((context) => {
      expectSolves(context, 'automatic', [{ operator: tight }]);
      expectSolves(context, 'automatic', [{ operator: identity }, { operator: tight }]);
    }));
});
