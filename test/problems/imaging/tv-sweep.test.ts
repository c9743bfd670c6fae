import { expect } from 'chai';
import { lastValueFrom, toArray } from 'rxjs';
import { chambollePock } from '../../../algorithms/primal-dual/index.js';
import { dualStep } from '../../../algorithms/stages/primal-dual/steps.js';
import { stage } from '../../../core/stage.js';
import { relaxed } from '../../../core/variants.js';
import { InputError, minimize, tvDenoise } from '../../../index.js';
import { exactly, expectClose, randomImage } from './support.js';

const events = (pipeline) => lastValueFrom(pipeline.pipe(toArray()));
const SHAPES = [
  [2, 2],
  [2, 3],
  [7, 9],
  [8, 6],
  [1, 4, 3],
  [5, 1, 3],
  [5, 7, 3],
  [3, 4, 2],
];

describe('the fused TV sweep', () => {
  const image = randomImage([7, 9]);

  for (const backend of ['simd', 'plain']) {
    it(`makes the iterates, objectives and gaps of the separate stages (${backend})`, async () => {
      for (const shape of SHAPES) {
        for (const isotropic of [true, false]) {
          const b = randomImage(shape, { channels: shape.length === 3 });
          const multiplier = randomImage([2, ...shape], { seed: 5 }).data;
          const problem = {
            smooth: { use: 'least-squares', b },
            composite: [{ fn: { use: isotropic ? 'l21' : 'l1', weight: 0.15 }, operator: 'gradient' }],
          };
          const options = { backend, tolerance: 0, maxIterations: 12, start: { x: b.data, multiplier } };
          const fused = await events(
            tvDenoise(
              { image: b, lambda: 0.15, isotropic },
              { ...options, algorithm: chambollePock({ fused: true }) },
            ),
          );
          const plain = await events(
            minimize(problem, { ...options, algorithm: chambollePock({ fused: false }) }),
          );
          expect(fused.length).to.equal(12);
          fused.forEach((event, k) => {
            expectClose(event.x, plain[k].x, 1e-13);
            expectClose(event.multiplier, plain[k].multiplier, 1e-13);
            expectClose([event.objective, event.gap], [plain[k].objective, plain[k].gap], 1e-12);
            expect(event.counts).to.deep.equal(plain[k].counts);
            expect(event.backend).to.equal(backend);
          });
        }
      }
    });
  }

  it('follows adaptive and fixed steps, and a weighted distance', () => {
    const problem = {
      smooth: { use: 'least-squares', b: image, weight: 42 },
      composite: [{ fn: { use: 'l21', weight: 4 }, operator: 'gradient' }],
    };
    for (const steps of [{}, { accelerate: false }, { step: 30 }]) {
      const [fused, plain] = [true, false].map((fused) =>
        minimize(problem, { algorithm: chambollePock({ ...steps, fused }), ...exactly(60) }).solveSync(),
      );
      expectClose(fused.x, plain.x, 1e-11);
    }
  });

  it('is the default only where it fits', () => {
    const stagesOf = (data, algorithm) =>
      tvDenoise({ image, lambda: 0.1, ...data }, { algorithm }).describe().stages;
    expect(stagesOf({})).to.deep.equal(['sweep']);
    expect(stagesOf({ isotropic: false })).to.deep.equal(['sweep']);
    expect(stagesOf({}, relaxed('chambolle-pock'))).to.include('primal');
    expect(stagesOf({}, chambollePock({ extrapolate: 'dual' }))).to.include('primal');
    expect(stagesOf({ image: randomImage([3, 3, 3]) })).to.include('primal');
    expect(stagesOf({ image: randomImage([3, 3, 3], { channels: true }), coupled: true })).to.include(
      'primal',
    );
    expect(stagesOf({ transform: 'gradient', regularizer: { use: 'l1', nonnegative: true } })).to.include(
      'primal',
    );
    expect(() => stagesOf({ image: [0, 1] }, chambollePock({ fused: true }))).to.throw(
      InputError,
      'fused needs',
    );
  });

  it('gives way to the stages that a derived algorithm edits', () => {
    let calls = 0;
    const algorithm = chambollePock.derive('counted', {
      after: { primal: stage(() => void calls++) },
      replace: { dual: dualStep('extrapolated') },
    });
    const solve = (options) => tvDenoise({ image, lambda: 0.1 }, { ...options, ...exactly(9) }).solveSync();
    expectClose(solve({ algorithm }).x, solve({}).x, 1e-13);
    expect(calls).to.equal(9);
  });

  it('resumes from a checkpoint to the same iterates', () => {
    let resume;
    const solve = (options) => tvDenoise({ image, lambda: 0.1 }, { tolerance: 0, ...options }).solveSync();
    solve({ maxIterations: 10, checkpoint: { every: 10, save: (bytes) => (resume = bytes) } });
    expect(solve({ maxIterations: 20, resume }).x).to.deep.equal(solve({ maxIterations: 20 }).x);
  });
});
