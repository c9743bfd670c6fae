import { expect } from 'chai';
import { first, from, of } from 'rxjs';
import {
  convergenceHistory,
  errorAgainst,
  InputError,
  lasso,
  minimize,
  raceAlgorithms,
  withProgress,
} from '../../index.js';
import {
  collect,
  ENDLESS,
  exactly,
  expectFailure,
  finals,
  probedLasso,
  regression,
  untimed,
} from '../core/support.js';

const data = regression();

describe('convergenceHistory', () => {
  it('gives each event the figures so far, afresh for each revision and subscriber', async () => {
    const stream = lasso(
      { ...data, lambda: of(1, 2) },
      { algorithm: 'fista', live: 'each', maxIterations: 3 },
    ).pipe(convergenceHistory());
    for (const events of [await collect(stream), await collect(stream)]) {
      expect(events.map(({ history }) => history.map(({ iteration }) => iteration).join(''))).to.deep.equal([
        '1',
        '12',
        '123',
        '1',
        '12',
        '123',
      ]);
      expect(events[2].history.map(({ gap }) => gap)).to.deep.equal(events.slice(0, 3).map(({ gap }) => gap));
    }
  });

  for (const maxPoints of [2, 5, 8]) {
    it(`keeps at most ${maxPoints} evenly spaced points, with the first and the latest`, async () => {
      for (const { history, iteration } of await collect(
        lasso(data, { algorithm: 'fista', ...exactly(70) }).pipe(convergenceHistory({ maxPoints })),
      )) {
        const at = history.map((point) => point.iteration);
        expect(at.length).to.be.within(Math.min(iteration, maxPoints / 2), maxPoints);
        expect([at[0], at.at(-1)]).to.deep.equal([1, iteration]);
        at.slice(0, -1).forEach((value, i) => expect(value).to.equal(1 + i * (at[1] - 1)));
      }
    });
  }

  it('refuses a bad size', () =>
    expectFailure(collect(lasso(data).pipe(convergenceHistory({ maxPoints: 1 }))), InputError, /maxPoints/));
});

describe('withProgress', () => {
  const run = (distances, options) =>
    collect(
      from(
        distances.map((optimality, i) => ({
          revision: 0,
          status: 'running',
          iteration: i + 1,
          elapsedMs: 100 + 10 * i,
          residuals: { optimality, feasibility: 0 },
        })),
      ).pipe(withProgress(options)),
    );

  it('is exact for a run that gains digits at a steady pace', async () => {
    const events = await run([1, 0.1, 0.01, 0.001], { tolerance: 1e-4 });
    expect(events[0]).to.include({ progress: 0 }).and.not.have.property('remainingMs');
    [1, 2, 3].forEach((i) => {
      expect(events[i].progress).to.be.closeTo(i / 4, 1e-12);
      expect(events[i].remainingMs).to.be.closeTo(10 * (4 - i), 1e-9);
    });
  });

  it('follows a limit that will come first', async () => {
    expect((await run([1, 1], { maxIterations: 4 }))[1]).to.include({ progress: 0.5, remainingMs: 20 });
    expect((await run([Infinity, 1], { timeLimitMs: 220 }))[1].progress).to.equal(0.5);
  });

  it('never falls within a revision, and ends at 1', async () => {
    const events = await collect(
      lasso({ ...data, lambda: of(1, 0.1) }, { algorithm: 'fista', live: 'each' }).pipe(withProgress()),
    );
    events.forEach(({ progress, iteration }, i) =>
      expect(progress).to.be.within(iteration === 1 ? 0 : events[i - 1].progress, iteration === 1 ? 0 : 1),
    );
    expect(finals(events).map(({ progress, remainingMs }) => [progress, remainingMs])).to.deep.equal([
      [1, 0],
      [1, 0],
    ]);
  });
});

describe('errorAgainst', () => {
  const pipeline = lasso(
    {
      A: [
        [1, 0],
        [0, 1],
      ],
      b: [4, 5],
      lambda: 1,
    },
    { emit: 'last' },
  );

  it('is relative to the answer, or absolute if that is 0', async () => {
    for (const [answer, error] of [
      [[3, 4], 0],
      [[6, 8], 0.5],
      [[0, 0], 5],
    ])
      expect((await collect(pipeline.pipe(errorAgainst(answer))))[0].error).to.be.closeTo(error, 1e-9);
  });

  it('refuses an answer of another size, or with NaN', async () => {
    await expectFailure(collect(pipeline.pipe(errorAgainst([1]))), InputError, /1 values.*2/);
    await expectFailure(collect(pipeline.pipe(errorAgainst([1, NaN]))), InputError, /answer\[1\]/);
  });
});

describe('raceAlgorithms', () => {
  it('names the events of each entrant, and changes nothing else', async () => {
    const entrants = { fista: lasso(data, { algorithm: 'fista' }), admm: lasso(data, { algorithm: 'admm' }) };
    const ends = finals(await collect(raceAlgorithms(entrants)));
    expect(ends.map(untimed)).to.have.deep.members(
      Object.entries(entrants).map(([name, one]) => ({ ...untimed(one.solveSync()), name })),
    );
  });

  it('cancels the losers when the subscriber leaves', async () => {
    const probe = probedLasso(data);
    const race = raceAlgorithms({ slow: minimize(probe.problem, ENDLESS), quick: lasso(data) });
    expect((await collect(race.pipe(first(({ status }) => status === 'converged'))))[0].name).to.equal(
      'quick',
    );
    expect(probe.isFreed()).to.equal(true);
  });
});
