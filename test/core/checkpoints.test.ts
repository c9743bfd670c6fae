import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { expect } from 'chai';
import { Matrix } from 'ml-matrix';
import { defineAlgorithm, InputError, lasso, listPlugins, PluginError, stage } from '../../index.js';
import { collect, exactly, regression, untimed } from './support.js';

const data = regression();
const FISTA = { algorithm: 'fista' };

function checkpointAfter(iterations, options = FISTA, inputs = data) {
  let bytes;
  lasso(inputs, {
    ...options,
    ...exactly(iterations),
    checkpoint: { save: (saved) => (bytes = saved) },
  }).solveSync();
  return bytes;
}

function takesLasso(algorithm) {
  try {
    return lasso(data, { algorithm }).describe();
  } catch (error) {
    if (error instanceof PluginError || error instanceof InputError) return false;
    throw error;
  }
}

describe('resuming from a checkpoint', () => {
  const algorithms = [
    ...listPlugins({ kind: 'algorithm' }).map(({ name }) => name),
    { use: 'inertial', base: 'admm' },
    { use: 'relaxed', base: 'chambolle-pock', factor: 1.5 },
  ].filter(takesLasso);

  it('gives in a new process, after 20 + 20 iterations of each algorithm, what 40 straight ones give', () => {
    expect(algorithms).to.include.members(['fista', 'admm', 'chambolle-pock', 'working-set']);
    const jobs = algorithms.map((algorithm) => ({
      options: { algorithm, ...exactly(40) },
      resume: Buffer.from(checkpointAfter(20, { algorithm })).toString('base64'),
    }));
    const output = execFileSync(process.execPath, ['--import', 'tsx', 'test/core/resume-process.ts'], {
      input: JSON.stringify(jobs),
    });
    const differing = JSON.parse(output).flatMap((resumed, i) => {
      const { x, iteration, counts, warnings } = lasso(data, jobs[i].options).solveSync();
      return JSON.stringify(resumed) === JSON.stringify({ x: [...x], iteration, counts, warnings })
        ? []
        : [algorithms[i]];
    });
    expect(differing).to.deep.equal([]);
  });

  for (const algorithm of [undefined, 'fista', 'admm']) {
    it(`ends where the unbroken run of ${algorithm ?? 'the default algorithm'} does, from every checkpoint`, async () => {
      const saved = [];
      const checkpoint = { every: algorithm ? 17 : 1, save: (bytes) => saved.push(bytes) };
      const last = untimed(await lasso(data, { algorithm, checkpoint }).solve());
      expect(last).to.deep.equal(untimed(lasso(data, { algorithm }).solveSync()));
      expect(saved).to.have.length(Math.ceil(last.iteration / checkpoint.every));
      for (const resume of saved)
        expect(lasso(data, { algorithm, resume }).solveSync()).to.deep.include({
          x: last.x,
          iteration: last.iteration,
          status: 'converged',
        });
    });
  }

  it('saves when a signal ends the run', async () => {
    let resume;
    await lasso(data, {
      ...FISTA,
      signal: AbortSignal.abort(),
      checkpoint: { save: (bytes) => (resume = bytes) },
    }).solve();
    const events = await collect(lasso(data, { ...FISTA, ...exactly(2), resume }));
    expect(events.map(({ iteration }) => iteration)).to.deep.equal([1, 2]);
  });

  it('knows the problem by its values, whatever arrays hold them', () => {
    const same = { lambda: data.lambda, b: Float64Array.from(data.b), A: new Matrix(data.A) };
    expect(
      lasso(same, { ...FISTA, ...exactly(20), resume: checkpointAfter(20) }).solveSync(),
    ).to.deep.include({ iteration: 20, warnings: [] });
  });

  it('is a warm start, with a warning, under another algorithm or other options', () => {
    const reached = lasso(data, { ...FISTA, ...exactly(20) }).solveSync();
    for (const algorithm of ['admm', 'forward-backward', { use: 'fista', restart: false }]) {
      const options = { algorithm, resume: checkpointAfter(20) };
      const first = lasso(data, { ...options, maxIterations: 0 }).solveSync();
      expect(first).to.deep.include({ iteration: 0, x: reached.x });
      expect(first.warnings.map(({ code }) => code)).to.deep.equal(['warm-start']);
      expect(lasso(data, options).solveSync().status).to.equal('converged');
    }
  });

  it('is a warm start under a later version of the algorithm', () => {
    const counting = (version) =>
      defineAlgorithm({
        name: 'counting',
        version,
        state(context, { model, start }) {
          const own = context.slots({
            x: context.allocate(model.space.size),
            residual: { size: 1, scale: 1 },
          });
          if (start.x) own.x.set(start.x);
          return { context, ...own, estimate: () => ({ x: own.x }) };
        },
        stages: () => ({ count: stage(({ x }) => void x[0]++) }),
      });
    const resume = checkpointAfter(3, { algorithm: counting(1) });
    const reached = (version) =>
      lasso(data, { algorithm: counting(version), ...exactly(5), resume }).solveSync().x[0];
    expect([reached(1), reached(2)]).to.deep.equal([5, 8]);
  });
});

describe('the bytes of a checkpoint', () => {
  const bytes = checkpointAfter(20);
  const resuming =
    (resume, inputs = data) =>
    () =>
      lasso(inputs, { ...FISTA, resume }).solveSync();

  it('are laid out as documented', () => {
    const file = Buffer.from(bytes);
    const end = 16 + file.readUInt32LE(12);
    const header = JSON.parse(file.toString('utf8', 16, end));
    const { x, counts } = lasso(data, { ...FISTA, ...exactly(20) }).solveSync();
    expect([file.toString('ascii', 0, 8), file.readUInt32LE(8)]).to.deep.equal(['PROXFLOW', 1]);
    expect(header).to.have.keys(
      'problem',
      'algorithm',
      'assembly',
      'iteration',
      'status',
      'counts',
      'lengths',
    );
    expect(header).to.deep.include({ algorithm: 'fista', iteration: 20, status: 'running', counts });
    expect(x.map((_, i) => file.readDoubleLE(end + 8 * i))).to.deep.equal(x);
    expect(file.length).to.equal(end + 8 * header.lengths.reduce((sum, length) => sum + length) + 4);
    expect(file.readUInt32LE(file.length - 4)).to.equal(crc32(file.subarray(0, -4)));
  });

  it('are refused when any is changed, missing or added', () => {
    for (let at = 0; at < bytes.length; at += at < 24 ? 1 : 97) {
      expect(resuming(bytes.with(at, bytes[at] ^ 1)), `byte ${at}`).to.throw(InputError, /checkpoint/);
      expect(resuming(bytes.subarray(0, at)), `length ${at}`).to.throw(InputError, /damaged|not a proxflow/);
    }
    expect(resuming(Uint8Array.of(...bytes, 0))).to.throw(InputError, /damaged/);
  });

  it('are refused when they come from a newer release', () => {
    expect(resuming(bytes.with(8, 2))).to.throw(InputError, /version 2.*Upgrade/);
  });

  it('are refused for another problem', () => {
    const flipped = data.b.map((value, i) => (i < 2 ? -value : value));
    for (const change of [{ lambda: 0.6 }, { b: flipped }, { b: data.b.toReversed() }, { nonnegative: true }])
      expect(resuming(bytes, { ...data, ...change })).to.throw(InputError, /another problem/);
  });

  it('are refused in anything but a Uint8Array', () => {
    for (const other of ['PROXFLOW', [...bytes], new DataView(bytes.buffer)])
      expect(resuming(other)).to.throw(InputError, /resume/);
  });

  it('still open when they were written in version 1', () => {
    // Never regenerate this file. The columns are orthogonal, so xⱼ = shrink(aⱼᵀb, λ) / ‖aⱼ‖².
    const resume = readFileSync('test/core/fixtures/lasso-v1.checkpoint');
    const problem = {
      A: [
        [1, 10, 0],
        [1, -10, 0],
        [0, 0, 2],
      ],
      b: [5, 1, 0.25],
      lambda: 1,
    };
    const last = lasso(problem, { ...FISTA, resume, tolerance: 1e-12 }).solveSync();
    expect(last.status).to.equal('converged');
    [2.5, 0.195, 0].forEach((value, j) => expect(last.x[j]).to.be.closeTo(value, 1e-5));
    expect(lasso(problem, { ...FISTA, resume, maxIterations: 0 }).solveSync().x[0]).to.be.within(0.01, 2.4);
  });
});
