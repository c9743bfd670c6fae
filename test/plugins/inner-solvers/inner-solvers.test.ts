import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import { InputError, PluginError } from '../../../core/errors.js';
import { seededRandom } from '../../../core/random.js';
import { spaceOf } from '../../../core/space.js';
import { expectNear, randomMatrix, randomVector, times } from '../../kernels/matrix/reference.js';
import { withContext } from '../../support/context.js';

const random = seededRandom(4);
const size = 8;
const space = spaceOf([size]);
const solution = randomVector(random, size);
const offset = (x) => x.map((value, i) => value - solution[i]);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const root = randomMatrix(random, 12, size).div(4);

/** The equation H(x − solution) = 0. */
const linear = (H, smallest) => ({
  space,
  gradient: (out, x) => out.set(times(H, offset(x))),
  curvature: () => ({ smallest, largest: H.norm() }),
});

/** A quadratic whose large constant hides its decrease in rounding. */
function quadratic(unit = 1) {
  const H = root.transpose().mmul(root).add(Matrix.eye(size)).mul(unit);
  return {
    ...linear(H, unit),
    value: (x) => 1e6 * unit + sum(times(H, offset(x)).map((value, i) => value * offset(x)[i])) / 2,
    hessianProduct: (out, direction) => out.set(times(H, direction)),
  };
}

/** Σ cosh of a linear map, less its minimum, with a weak ridge: long steps overflow, and values cancel near 0. */
const steep = {
  space,
  value: (x) =>
    sum(times(root, offset(x)).map(Math.cosh)) - root.rows + 5e-7 * sum(offset(x).map((value) => value ** 2)),
  gradient: (out, x) =>
    out.set(
      times(root.transpose(), times(root, offset(x)).map(Math.sinh)).map(
        (value, i) => value + 1e-6 * offset(x)[i],
      ),
    ),
  curvature: () => ({ smallest: 1e-6, largest: Infinity }),
};

function run(solver, steps, x = new Float64Array(size)) {
  const gradient = new Float64Array(size);
  solver.start(x, gradient);
  for (let step = 0; step < steps; step++) solver.advance(x, gradient);
  return { x, gradient };
}
const withSolver = (spec, problem, work) =>
  withContext((context) => work(context.plugin('inner-solver', spec, problem)));

for (const [name, steps] of [
  ['conjugate-gradient', size],
  ['l-bfgs', 30],
  ['gradient-descent', 100],
]) {
  describe(`the inner solver ${name}`, () => {
    it(`minimises a quadratic in ${steps} steps in any units, and stays there`, () => {
      for (const unit of [1e-30, 1, 1e30]) {
        withSolver(name, quadratic(unit), (solver) => {
          expectNear(run(solver, steps).x, solution);
          expectNear(run(solver, 300).x, solution);
          expect(run(solver, 3, solution.slice()).x).to.deep.equal(solution);
        });
      }
    });

    it('keeps the gradient up to date, and remembers nothing across starts', () =>
      withSolver(name, quadratic(), (solver) => {
        const first = run(solver, 3);
        const expected = new Float64Array(size);
        quadratic().gradient(expected, first.x);
        expectNear(first.gradient, expected);
        expect(run(solver, 3)).to.deep.equal(first);
      }));
  });
}

describe('inner solvers on other problems', () => {
  const skew = randomMatrix(random, size, size);
  const monotone = linear(Matrix.sub(skew, skew.transpose()).div(10).add(Matrix.eye(size)), 1);

  it('l-bfgs recovers from a first step that overflows, and reaches rounding level', () => {
    for (const memory of [2, 10])
      withSolver({ use: 'l-bfgs', memory }, steep, (solver) => expectNear(run(solver, 200).x, solution));
  });

  it('gradient-descent solves a monotone equation, and takes a given step', () => {
    withSolver('gradient-descent', monotone, (solver) => expectNear(run(solver, 400).x, solution));
    withSolver({ use: 'gradient-descent', step: 0.25 }, steep, (solver) =>
      expectNear(
        run(solver, 1).x,
        run(solver, 0).gradient.map((value) => -0.25 * value),
      ),
    );
  });

  it('each refuses a problem that lacks what it needs', () => {
    const start = (name, problem) => () => withSolver(name, problem, (solver) => run(solver, 0));
    expect(start('conjugate-gradient', steep)).to.throw(PluginError, 'needs a quadratic');
    expect(start('l-bfgs', monotone)).to.throw(PluginError, "needs a function's value");
    expect(start('gradient-descent', steep)).to.throw(InputError, 'Give a step');
  });
});
