import { expect } from 'chai';
import { seededRandom } from '../../core/random.js';
import { vectorKernels } from '../../kernels/vector.js';
import { AllocationError, Workspace } from '../../kernels/workspace.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Each kernel's arguments, where a letter is an array, and its definition. */
const ENTRYWISE = {
  scale: [[-3, 'x'], (x) => -3 * x],
  combine: [[2, 'x', -3, 'y'], (x, y) => 2 * x - 3 * y],
  addDifference: [['z', 2, 'x', 'y'], (x, y, z) => z + 2 * (x - y)],
  multiply: [['x', 'y'], (x, y) => x * y],
  clamp: [['x', -0.5, 0.25], (x) => (x < -0.5 ? -0.5 : x > 0.25 ? 0.25 : x)],
  shrink: [['x', 0.5], (x) => (Math.abs(x) <= 0.5 ? 0 : x - 0.5 * Math.sign(x))],
};
const REDUCTIONS = {
  dot: [['x', 'y'], (x, y) => x * y, sum],
  norm: [['x'], (x) => x, (values) => Math.hypot(...values)],
  squaredDistance: [['x', 'y'], (x, y) => (x - y) ** 2, sum],
  dotDifferences: [['x', 'y', 'z', 'w'], (x, y, z, w) => (x - y) * (z - w), sum],
  sumAbs: [['x'], (x) => Math.abs(x), sum],
  maxAbs: [['x'], (x) => Math.abs(x), (values) => Math.max(0, ...values)],
};

describe('the vector kernels', () => {
  const random = seededRandom(1);
  let workspace;
  before(() => (workspace = Workspace.open()));
  after(() => workspace.release());

  /** Every size through two unrolled blocks, each array on or off a 16-byte boundary, or outside the heap. */
  function forEveryLayout(check) {
    expect(workspace.backend).to.equal('simd');
    const names = ['x', 'y', 'z', 'w', 'out'];
    for (const length of [...Array(36).keys(), 257]) {
      for (const [odd, outside] of [[[]], [names], ...names.flatMap((name) => [[[name]], [[], name]])]) {
        const scope = workspace.scope();
        const arrays = {};
        const fences = [];
        for (const name of names) {
          const whole = (name === outside ? new Float64Array(length + 12) : scope.allocate(length + 12)).fill(
            777,
          );
          const from = odd.includes(name) ? 3 : 2;
          arrays[name] = whole.subarray(from, from + length);
          arrays[name].forEach((_, i) => (arrays[name][i] = random.normal()));
          fences.push(whole.subarray(0, from), whole.subarray(from + length));
        }
        const entries = (formula) =>
          Array.from(arrays.x, (x, i) => formula(x, arrays.y[i], arrays.z[i], arrays.w[i]));
        for (const kernels of [workspace.load(vectorKernels), vectorKernels.plain])
          check(kernels, arrays, entries);
        expect(fences.every((fence) => fence.every((value) => value === 777))).to.equal(true);
        scope.release();
      }
    }
  }

  it('are all tested here', () =>
    expect(vectorKernels.plain).to.have.keys(Object.keys({ ...ENTRYWISE, ...REDUCTIONS })));

  for (const [name, [signature, formula]] of Object.entries(ENTRYWISE)) {
    it(`${name} is its definition at every size and alignment, also in place and with NaN`, () =>
      forEveryLayout((kernels, arrays, entries) => {
        for (const target of ['out', ...signature.filter((item) => item in arrays)]) {
          if (target === 'x') arrays.x[random.integer(arrays.x.length)] = NaN;
          const expected = entries(formula);
          kernels[name](arrays[target], ...signature.map((item) => arrays[item] ?? item));
          expect(expected.findIndex((value, i) => !Object.is(value + 0, arrays[target][i] + 0))).to.equal(-1);
        }
      }));
  }

  for (const [name, [signature, formula, reduce]] of Object.entries(REDUCTIONS)) {
    it(`${name} is its definition at every size and alignment, and carries NaN`, () =>
      forEveryLayout((kernels, arrays, entries) => {
        const call = () => kernels[name](...signature.map((item) => arrays[item]));
        expect(call()).to.be.closeTo(reduce(entries(formula)), 1e-11);
        if (arrays.x.length === 0) return;
        const at = random.integer(arrays.x.length);
        arrays.x[at] = NaN;
        expect(call()).to.deep.equal(NaN);
        arrays.x[at] = 1;
      }));
  }
});

for (const backend of ['simd', 'plain']) {
  describe(`a ${backend} workspace`, () => {
    let workspace;
    beforeEach(() => (workspace = Workspace.open(backend)));
    afterEach(() => workspace.release());

    it('hands out zeroed arrays that never overlap, as scopes come and go', () => {
      const random = seededRandom(2);
      const open = [];
      for (let round = 1; round <= 300; round++) {
        const scope = workspace.scope();
        const length = [0, 1, 7, 8, 9, 512, 1024][random.integer(7)];
        const arrays = [scope.allocate(length), scope.scope().allocateIndices(length)];
        expect(
          arrays.every((array) => array.length === length && array.every((value) => value === 0)),
        ).to.equal(true);
        open.push({ scope, round, arrays: arrays.map((array) => array.fill(round)) });
        if (open.length > 5) open.splice(random.integer(6), 1)[0].scope.release();
        expect(
          open.every((held) => held.arrays.every((array) => array.every((value) => value === held.round))),
        ).to.equal(true);
      }
    });

    it('cannot reach the next run once it is released', () => {
      workspace.allocate(100).fill(1);
      workspace.release();
      const [next, another] = [Workspace.open(backend), (workspace.release(), Workspace.open(backend))];
      const fresh = next.allocate(100);
      for (const other of [workspace, workspace.scope(), another, next.annex()]) other.allocate(100).fill(2);
      expect(fresh).to.deep.equal(new Float64Array(100));
      next.release();
      another.release();
    });

    it('refuses what cannot fit', () =>
      expect(() => workspace.allocate(2 ** 40)).to.throw(AllocationError, /GiB/));
  });
}
