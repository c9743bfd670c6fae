import { expect } from 'chai';
import { Matrix, solve } from 'ml-matrix';
import { lastValueFrom, toArray } from 'rxjs';
import {
  crossValidate,
  elasticNet,
  InputError,
  lasso,
  regularizationPath,
  seededRandom,
  sparseLogistic,
} from '../../index.js';

const ALGORITHMS = ['working-set', 'coordinate-descent', 'fista', 'admm', 'chambolle-pock'];
const sum = (values) => values.reduce((total, value) => total + value, 0);
const column = (A, j) => A.map((row) => row[j]);
const deviation = (values) =>
  Math.sqrt(sum(values.map((value) => (value - sum(values) / values.length) ** 2)) / values.length);
const predict = (A, { x, intercept = 0 }) =>
  A.map((row) => intercept + sum(row.map((entry, j) => entry * x[j])));

/** Uncentred columns of unequal scale, a third of whose entries are stored. */
function instance(seed, rows = 40, columns = 12) {
  const random = seededRandom(seed);
  const A = Array.from({ length: rows }, () =>
    Array.from({ length: columns }, (_, j) =>
      j % 4 === 0 || random.uniform() < 0.3 ? (1 + (j % 3)) * (0.5 + random.normal()) : 0,
    ),
  );
  const b = A.map((row) => -4 + 2 * row[0] - row[1] + row[5] + 0.8 * random.normal());
  return { A, b, labels: b.map((value) => (value + 2 * random.normal() > -2 ? 7 : 3)) };
}

function sparseOf(A) {
  const entries = A.flatMap((row, i) => row.flatMap((value, j) => (value === 0 ? [] : [[i, j, value]])));
  return {
    format: 'coo',
    shape: [A.length, A[0].length],
    row: column(entries, 0),
    col: column(entries, 1),
    data: column(entries, 2),
  };
}

/** The largest violation of the optimality conditions, over λ, worked out in the data's own units. */
function violation(
  { A, b, lambda, l2 = 0, penaltyWeights, nonnegative, intercept, standardize },
  fit,
  logistic,
) {
  const top = Math.max(...b);
  const slopes = predict(A, fit).map((z, i) =>
    logistic ? 1 / (1 + Math.exp(-z)) - Number(b[i] === top) : z - b[i],
  );
  const violations = Array.from(fit.x, (value, j) => {
    const scale = standardize ? deviation(column(A, j)) || 1 : 1;
    const slope = sum(column(A, j).map((entry, i) => entry * slopes[i])) / scale + l2 * scale * value;
    const threshold = lambda * (penaltyWeights?.[j] ?? 1);
    if (nonnegative && value < 0) return Infinity;
    return value === 0
      ? (nonnegative ? -slope : Math.abs(slope)) - threshold
      : Math.abs(slope + Math.sign(value) * threshold);
  });
  return Math.max(...violations, intercept ? Math.abs(sum(slopes)) : 0) / lambda;
}

describe('the regressions', () => {
  const { A, b, labels } = instance(1);
  const penaltyWeights = A[0].map((_, j) => (j === 2 || j === 5 ? 0 : 1 + j / 10));
  const variations = [
    {},
    { intercept: true },
    { standardize: true },
    { intercept: true, standardize: true, penaltyWeights },
    { nonnegative: true, penaltyWeights },
    { nonnegative: true, intercept: true },
  ];
  const families = [
    ['lasso', lasso, { b, lambda: 6 }],
    ['elasticNet', elasticNet, { b, lambda: 6, l2: 3 }],
    ['sparseLogistic', sparseLogistic, { b: labels, lambda: 1.5 }],
  ];
  for (const [name, problem, own] of families) {
    for (const variation of variations) {
      it(`${name} with ${Object.keys(variation).join(', ') || 'nothing else'} meets the optimality conditions`, () => {
        const data = { A, ...own, ...variation };
        const best = problem(data, { tolerance: 1e-14 }).solveSync();
        expect(violation(data, best, problem === sparseLogistic)).to.be.below(1e-5);
        for (const algorithm of ALGORITHMS) {
          for (const matrix of [A, sparseOf(A)]) {
            const fit = problem({ ...data, A: matrix }, { algorithm }).solveSync();
            expect(fit.status, algorithm).to.equal('converged');
            expect(fit.objective, algorithm).to.be.closeTo(best.objective, 1e-6 * best.objective);
            expect(fit.objective - fit.gap, algorithm).to.be.at.most(best.objective * (1 + 1e-12));
          }
        }
      });
    }
  }

  it('soft-thresholds when the columns are orthonormal', () => {
    const { x } = lasso({ A: Matrix.eye(3), b: [3, -0.5, -2], lambda: 1 }).solveSync();
    expect([...x]).to.deep.equal([2, 0, -1]);
  });

  it('gives least squares at λ = 0, without a gap', () => {
    const fit = lasso({ A, b, lambda: 0 }, { tolerance: 1e-10 }).solveSync();
    const exact = solve(new Matrix(A), Matrix.columnVector(b), true).to1DArray();
    expect(fit).to.include({ status: 'converged' }).and.not.have.property('gap');
    exact.forEach((value, j) => expect(fit.x[j]).to.be.closeTo(value, 1e-7));
  });

  it('moves only the intercept when b is shifted far', () => {
    const [near, far] = [0, 1e9].map((shift) =>
      lasso({ A, b: b.map((value) => value + shift), lambda: 6, intercept: true }).solveSync(),
    );
    expect(far.status).to.equal('converged');
    expect(far.intercept - 1e9).to.be.closeTo(near.intercept, 1e-5);
    near.x.forEach((value, j) => expect(far.x[j]).to.be.closeTo(value, 1e-5));
  });

  it('gives zero, duplicate and constant columns a finite answer', () => {
    const odd = A.map((row) => [0, row[0], row[0], 5, ...row.slice(1)]);
    const plain = lasso({ A, b, lambda: 6, intercept: true, standardize: true }).solveSync();
    for (const algorithm of ALGORITHMS) {
      const fit = lasso(
        { A: odd, b, lambda: 6, intercept: true, standardize: true },
        { algorithm },
      ).solveSync();
      expect(fit.status, algorithm).to.equal('converged');
      expect(fit.objective, algorithm).to.be.closeTo(plain.objective, 2e-6 * plain.objective);
      expect([fit.x[0], fit.x[3]], algorithm).to.deep.equal([0, 0]);
    }
  });

  it('converges on a constant b, whose optimum is 0', () => {
    const fit = lasso({ A, b: b.map(() => 0.1), lambda: 1, intercept: true }).solveSync();
    expect(fit.status).to.equal('converged');
    expect(fit.intercept).to.be.closeTo(0.1, 1e-15);
  });

  it('begins at an earlier event, intercept and all', () => {
    for (const nonnegative of [false, true]) {
      const data = { A, b: labels, lambda: 1.5, intercept: true, standardize: true, nonnegative };
      const start = sparseLogistic(data, { tolerance: 1e-12 }).solveSync();
      expect(sparseLogistic(data, { start }).solveSync()).to.include({ status: 'converged', iteration: 0 });
    }
  });

  const refusals = [
    [lasso, { A, b: b.slice(1), lambda: 1 }, /b has 39 values.*40/],
    [lasso, { A, b: b.slice(1), lambda: 1, intercept: true }, /40 .*b has 39/],
    [lasso, { A, b: b.with(3, NaN), lambda: 1 }, /b\[3\] is NaN/],
    [lasso, { A, b, lambda: -1 }, /lambda is -1/],
    [lasso, { A, b, lamda: 1 }, /'lamda'\. Did you mean 'lambda'/],
    [lasso, { A, b, lambda: 1, penaltyWeights: [1] }, /penaltyWeights has 1 values.*12 columns/],
    [lasso, { A, b, lambda: 1, penaltyWeights: penaltyWeights.with(4, -2) }, /penaltyWeights\[4\] is -2/],
    [sparseLogistic, { A, b, lambda: 1, intercept: true }, /two labels/],
    [sparseLogistic, { A, b: b.map(() => 1), lambda: 1, intercept: true }, /only one label/],
    [crossValidate, { A, b, folds: 41 }, /41.*40 observations/],
    [regularizationPath, { A, b, lambdas: [1, -1] }, /lambdas\[1\] is -1/],
  ];
  for (const [problem, data, message] of refusals) {
    it(`refuses with ${message}`, () =>
      expect(() => problem(data).solveSync()).to.throw(InputError, message));
  }
});

describe('regularizationPath', () => {
  const { A, b, labels } = instance(2);

  for (const [loss, problem, response] of [
    ['least-squares', lasso, b],
    ['logistic', sparseLogistic, labels],
  ]) {
    it(`starts where the last coefficient leaves, and agrees with single ${loss} fits`, async () => {
      const data = { A, b: response, intercept: true, standardize: true };
      const events = await lastValueFrom(
        regularizationPath({ ...data, loss, count: 8, ratio: 0.05 }).pipe(toArray()),
      );
      expect(events.map(({ revision, status }) => [revision, status])).to.deep.equal(
        events.map((_, k) => [k, 'converged']),
      );
      expect(events).to.have.length(8);
      expect(Math.max(...events[0].x.map(Math.abs))).to.be.below(1e-5);
      expect(
        problem({ ...data, lambda: 0.99 * events[0].lambda })
          .solveSync()
          .x.some((value) => value !== 0),
      ).to.equal(true);
      for (const { lambda, objective } of events)
        expect(problem({ ...data, lambda }).solveSync().objective).to.be.closeTo(objective, 2e-6 * objective);
    });
  }
});

describe('crossValidate', () => {
  it('gives the errors of leaving each row out, and refits with the best λ', () => {
    const { A, b } = instance(3, 14, 6);
    const lambdas = [20, 3, 0.1];
    const options = { tolerance: 1e-12 };
    const fit = crossValidate({ A, b, lambdas, folds: 14, intercept: true }, options).solveSync();
    const errors = lambdas.map((lambda) => {
      const squares = A.map((row, i) => {
        const rest = lasso(
          { A: A.toSpliced(i, 1), b: b.toSpliced(i, 1), lambda: (lambda * 13) / 14, intercept: true },
          options,
        ).solveSync();
        return (predict([row], rest)[0] - b[i]) ** 2;
      });
      return sum(squares) / 14;
    });
    errors.forEach((error, k) => expect(fit.errors[k]).to.be.closeTo(error, 1e-6 * error));
    expect(fit.lambda).to.equal(lambdas[errors.indexOf(Math.min(...errors))]);
    expect(fit.status).to.equal('converged');
    expect(fit.objective).to.be.closeTo(
      lasso({ A, b, lambda: fit.lambda, intercept: true }).solveSync().objective,
      1e-5 * fit.objective,
    );
  });

  it('prefers a larger λ under the one-standard-error rule', () => {
    const { A, labels } = instance(4, 80);
    const data = { A: sparseOf(A), b: labels, loss: 'logistic', intercept: true, count: 12, ratio: 0.02 };
    const [best, sparser] = ['best', 'one-standard-error'].map((rule) =>
      crossValidate({ ...data, rule }).solveSync(),
    );
    expect(sparser.lambda).to.be.above(best.lambda);
    const [at, least] = [sparser, best].map(({ lambda }) => best.lambdas.indexOf(lambda));
    expect(best.errors[at]).to.be.at.most(best.errors[least] + best.standardErrors[least]);
  });
});
