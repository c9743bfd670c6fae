// The problems on which threads and MPI ranks must make the serial iterates.
import { expect } from 'chai';
import { defineProx, COMMUNICATOR, minimize } from '../../index.js';
import { collect, exactly, regression } from '../core/support.js';

export const { A, b } = regression(20, 30);
const labels = b.map(Math.sign);
const pursuit = { use: 'basis-pursuit', A, b };
export const lassoProblem = { use: 'lasso', A, b, lambda: 0.5 };
const byColumns = (use) => ({ use, partition: [3, 11, 7, 9] });
export const jacobi = byColumns('jacobi-proximal-admm');
export const consensus = { use: 'consensus-admm', partition: [4, 9, 7] };

export const CASES = {
  'Jacobi proximal ADMM': [pursuit, jacobi],
  'Jacobi proximal ADMM on a lasso': [lassoProblem, jacobi],
  'distributed Douglas-Rachford': [pursuit, byColumns('distributed-douglas-rachford')],
  'the first parallel splitting': [pursuit, byColumns('parallel-splitting-1')],
  'the second parallel splitting': [pursuit, byColumns('parallel-splitting-2')],
  'inertial proximal ADMM': [pursuit, byColumns('inertial-proximal-admm')],
  'consensus ADMM on a lasso': [lassoProblem, consensus],
  'consensus ADMM on a logistic regression': [
    { use: 'sparse-logistic', A, b: labels, lambda: 0.5 },
    consensus,
  ],
};

/** Ranks wait busily, so on a crowded machine each message can take milliseconds. */
export const SHORT = { count: 12, every: 6 };

/** x and the multiplier at every `every`th of the first iterations. */
export async function iterates(problem, algorithm, executor = undefined, { count = 30, every = 10 } = {}) {
  const events = await collect(
    minimize(problem, { algorithm, executor, emit: { every }, ...exactly(count) }),
  );
  return events.map(({ iteration, x, multiplier = [] }) => [iteration, ...x, ...multiplier]);
}

export function expectSameIterates(actual, expected) {
  expect(actual.map((values) => values.length)).to.deep.equal(expected.map((values) => values.length));
  expect(
    expected
      .at(-1)
      .slice(1)
      .some((value) => value !== 0),
  ).to.equal(true);
  expected.forEach((values, k) =>
    values.forEach((value, i) => expect(actual[k][i]).to.be.closeTo(value, 1e-10)),
  );
}

/** The function 0. At its fifth call on worker `rank` it misbehaves as `fault` says. */
export const saboteur = defineProx({
  name: 'saboteur',
  create({ rank, fault }, context) {
    let calls = 0;
    const mine = context.service(COMMUNICATOR).rank === rank;
    return {
      value: () => 0,
      prox(out, x) {
        out.set(x);
        if (!mine || ++calls < 5) return;
        if (fault === 'throw') throw new RangeError('sabotage');
        if (fault === 'exit') process.exit(0);
        if (fault === 'kill') process.kill(process.pid, 'SIGKILL');
      },
    };
  },
});

export const sabotaged = (rank, fault) => ({
  smooth: { use: 'least-squares', A, b },
  regularizer: saboteur({ rank, fault }),
});
