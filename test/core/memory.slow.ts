import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { firstValueFrom, Subject } from 'rxjs';
import { lasso, minimize } from '../../index.js';
import { ENDLESS, exactly, regression, sleep } from './support.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');
const MEGABYTE = 2 ** 20;

function retained() {
  collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** What `count` more rounds retain, once a fifth as many have warmed everything up. */
async function growth(count, round) {
  for (let i = 0; i < count / 5; i++) await round(i);
  const before = retained();
  for (let i = 0; i < count; i++) await round(i);
  await sleep(1);
  return retained() - before;
}

describe('memory', () => {
  const data = regression(8, 12);

  for (const algorithm of ['fista', 'admm']) {
    it(`is flat over 100,000 iterations of ${algorithm}`, async () => {
      const sizes = [];
      await lasso(data, { algorithm, ...exactly(120_000) }).forEach(
        ({ iteration }) => iteration % 20_000 || sizes.push(retained()),
      );
      expect(sizes[5] - sizes[0]).to.be.below(MEGABYTE);
    });
  }

  it('is flat over 10,000 runs, finished or cancelled, that share a signal and a pause', async () => {
    const shared = { signal: new AbortController().signal, pause: new Subject() };
    const round = (i) =>
      i % 2
        ? lasso(data, { ...shared, maxIterations: 2 }).solve()
        : firstValueFrom(lasso(data, { ...ENDLESS, ...shared }));
    expect(await growth(10_000, round)).to.be.below(2 * MEGABYTE);
  });

  it('is flat over 5,000 revisions', async () => {
    const b = new Subject();
    const reader = lasso({ ...data, b }, { algorithm: 'admm', maxIterations: 2, emit: 'last' })[
      Symbol.asyncIterator
    ]();
    const round = (i) => {
      const event = reader.next();
      b.next(data.b.with(0, i));
      return event;
    };
    expect(await growth(5000, round)).to.be.below(2 * MEGABYTE);
    await reader.return();
  });

  it('holds no square of the long side for a nuclear norm on 20,000 × 20', () => {
    const b = {
      data: Float64Array.from({ length: 400_000 }, (_, i) => Math.sin(i * i)),
      shape: [20_000, 20],
    };
    const before = process.memoryUsage.rss();
    minimize({ smooth: { use: 'least-squares', b }, regularizer: 'nuclear' }, exactly(3)).solveSync();
    expect(process.memoryUsage.rss() - before).to.be.below(300 * MEGABYTE);
  });
});
