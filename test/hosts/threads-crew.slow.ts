import { expect } from 'chai';
import { firstValueFrom, lastValueFrom, tap } from 'rxjs';
import { spawnInNode } from '../../hosts/thread.js';
import { threads } from '../../hosts/threads/index.js';
import { SharedHeap } from '../../hosts/threads/shared-heap.js';
import { inWorker } from '../../hosts/worker/index.js';
import { basisPursuit, deblur, robustPca, tvDenoise } from '../../index.js';
import { fftKernels } from '../../kernels/transforms/fft-kernels.js';
import { Workspace } from '../../kernels/workspace.js';
import { exactly, untimed } from '../core/support.js';

const noise = (...shape) => ({
  data: Float64Array.from({ length: shape.reduce((a, b) => a * b) }, (_, i) => Math.sin((i + 1) ** 1.5)),
  shape,
});
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const image = noise(401, 333);
const denoise = (options) => tvDenoise({ image, lambda: 0.3 }, options);
const endless = { ...exactly(Infinity), emit: { every: 50 } };

const indices = Array.from({ length: 999 }, (_, k) => 200 * k + (k % 7));
const A = {
  use: 'compose',
  operators: [
    { use: 'select', indices },
    { use: 'dct', shape: [202_500] },
  ],
};
const RUNS = {
  'TV denoising': (executor) => denoise({ executor, ...exactly(300) }),
  deblurring: (executor) =>
    deblur({ image, kernel: noise(11, 11), lambda: 0.1 }, { executor, ...exactly(10) }),
  'basis pursuit on a long DCT': (executor) =>
    basisPursuit({ A, b: noise(999).data }, { executor, ...exactly(20) }),
  'robust PCA': (executor) => robustPca({ M: noise(401, 131) }, { executor, ...exactly(10) }),
};

for (const count of [2, 3]) {
  describe(`${count} threads that share kernel calls`, function () {
    this.timeout(120_000);
    const executor = threads(count);
    after(() => executor.terminate());

    for (const [name, run] of Object.entries(RUNS)) {
      it(`give the serial result to the bit, without a warning: ${name}`, async () => {
        expect(untimed(await run(executor).solve())).to.deep.equal(untimed(run().solveSync()));
      });
    }
  });
}

describe('the helpers of a solving thread', function () {
  this.timeout(120_000);
  const workers = [];
  const worker = () => workers[workers.push(spawnInNode('./threads-worker.ts', import.meta.url)) - 1];
  const executor = threads(2, { worker });
  const few = exactly(20);
  const expectServed = async () =>
    expect(untimed(await denoise({ ...few, executor }).solve())).to.deep.equal(
      untimed(denoise(few).solveSync()),
    );
  after(() => executor.terminate());

  it('do a part while the solving thread is busy with its own', () => {
    const helper = inWorker();
    const recruit = (site) => helper.execute({ problem: {}, options: {}, site }).subscribe({ error() {} });
    const workspace = Workspace.open('simd', () => SharedHeap.lend(2, recruit));
    const values = workspace.allocate(1).fill(1);
    const nap = new Int32Array(new SharedArrayBuffer(4));
    let seen;
    workspace.crew.split(2, 2, (part) => {
      if (part === 1) return workspace.load(fftKernels).clear(values, 0, 1);
      for (let naps = 0; naps < 6000 && values[0] === 1; naps++) Atomics.wait(nap, 0, 0, 10);
      seen = values[0];
    });
    helper.terminate();
    workspace.release();
    expect(seen).to.equal(0);
  });

  it('are not started for a small problem, which gets the warning', async () => {
    const last = await tvDenoise({ image: noise(9, 9), lambda: 0.1 }, { executor }).solve();
    expect([codes(last), workers.length]).to.deep.equal([['one-thread'], 1]);
  });

  it('serve one run at a time, and the next after a cancellation', async () => {
    const both = await Promise.all([0, 1].map(() => denoise({ ...exactly(200), executor }).solve()));
    expect(both.map(codes)).to.deep.equal([[], ['one-thread']]);
    expect(both[0].x).to.deep.equal(both[1].x);
    await firstValueFrom(denoise({ ...endless, executor }));
    await expectServed();
  });

  it('end the run by dying, and are replaced for the next', async () => {
    const kill = ({ iteration }) => iteration === 300 && workers[1].terminate();
    const error = await lastValueFrom(denoise({ ...endless, executor }).pipe(tap(kill))).catch(
      (cause) => cause,
    );
    expect(error.message).to.contain('died');
    await expectServed();
    expect(workers).to.have.length(3);
  });
});
