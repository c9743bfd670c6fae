import { expect } from 'chai';
import { seededRandom } from '../../core/random.js';
import { differenceKernels } from '../../kernels/differences.js';
import { Workspace } from '../../kernels/workspace.js';

const GUARD = 12345;

describe('difference kernels', () => {
  let workspace;
  before(() => (workspace = Workspace.open()));
  after(() => workspace.release());

  /** Whole numbers make every order of summing exact. */
  function expectTwins(name, outputs, inputs, ...geometry) {
    const random = seededRandom(inputs);
    for (const shift of [1, 2]) {
      const x = workspace.allocate(inputs + shift).subarray(shift);
      x.set(x.map(() => random.integer(100)));
      const guarded = workspace.allocate(outputs + shift + 1).fill(GUARD);
      const expected = guarded.slice();
      workspace.load(differenceKernels)[name](guarded.subarray(shift, -1), x, ...geometry);
      differenceKernels.plain[name](expected.subarray(shift, -1), x, ...geometry);
      expect(
        guarded.every((value, i) => value === expected[i]),
        `${name} ${geometry}`,
      ).to.equal(true);
    }
  }

  it('agree with their twins at every size and alignment, and write nothing else', () => {
    expect(workspace.backend).to.equal('simd');
    for (const rows of [1, 2, 3]) {
      for (const columns of [1, 2, 3, 4, 5, 6, 11]) {
        for (const step of [1, 2, 3]) {
          const span = columns * step;
          const size = rows * span;
          const strides = workspace.allocateIndices(3);
          strides.set([size, span, step]);
          for (const periodic of [false, true]) {
            expectTwins('gradient', 2 * size, size, strides, periodic);
            expectTwins('gradientAdjoint', size, 2 * size, strides, periodic);
          }
          if (columns === 1) continue;
          expectTwins('difference', size - rows * step, size, span, step);
          expectTwins('differenceAdjoint', size, size - rows * step, span, step);
        }
      }
    }
  });

  it('work on arrays outside their memory', () => {
    const kernels = workspace.load(differenceKernels);
    const out = new Float64Array(3);
    kernels.gradient(out, Float64Array.of(1, 4, 9), Int32Array.of(3, 1), true);
    expect([...out]).to.deep.equal([3, 5, -8]);
    kernels.differenceAdjoint(out, Float64Array.of(1, 4), 3, 1);
    expect([...out]).to.deep.equal([-1, -3, 4]);
  });
});
