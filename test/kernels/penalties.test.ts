import { expect } from 'chai';
import { penaltyKernels } from '../../kernels/penalties.js';
import { Workspace } from '../../kernels/workspace.js';
import { expectClose, normals } from '../plugins/penalties/harness.js';

describe('the penalty kernels', () => {
  const GUARD = 77;
  const draw = normals(1);
  let workspace;
  before(() => (workspace = Workspace.open()));
  after(() => workspace.release());

  /** A copy that starts off a 16-byte boundary, between two guard values. */
  function resident(values) {
    const padded = workspace.allocate(values.length + 2).fill(GUARD);
    padded.set(values, 1);
    return padded.subarray(1, -1);
  }

  /** Both forms write the same output and return the same number, and neither touches the guards. */
  function expectTwins(length, call) {
    const [simd, plain] = [workspace.load(penaltyKernels), penaltyKernels.plain].map((kernels) => {
      const out = resident(Array(length).fill(0));
      const result = call(kernels, out);
      return {
        result: Number(result ?? 0),
        written: new Float64Array(out.buffer, out.byteOffset - 8, length + 2),
      };
    });
    if (plain.result === Infinity) expect(simd.result).to.equal(Infinity);
    else expect(simd.result).to.be.closeTo(plain.result, 1e-12 * plain.result);
    expectClose(simd.written, [GUARD, ...plain.written.subarray(1, -1), GUARD], 1e-14);
  }

  it('match their twins on the elastic net, at every size and with every option', () => {
    expect(workspace.backend).to.equal('simd');
    for (const length of [0, 1, 2, 3, 8, 13]) {
      for (let flags = 0; flags < 16; flags++) {
        const weightsIf = (bit) =>
          flags & bit ? resident(draw(length).map((v) => Math.max(v + 1, 0))) : undefined;
        const f = {
          threshold: 0.7,
          weights: weightsIf(1),
          ridge: flags & 2 ? 0.4 : 0,
          ridgeWeights: weightsIf(4),
          nonnegative: flags >= 8,
        };
        const x = resident(draw(length));
        expectTwins(0, (kernels) => kernels.elasticValue(x, f));
        expectTwins(0, (kernels) => kernels.anyBelow(x, flags / 4 - 2));
        for (const name of ['elasticProx', 'elasticDualProx'])
          expectTwins(length, (kernels, out) => kernels[name](out, x, 0.6, f));
        for (const name of ['elasticDualValue', 'elasticDualScale'])
          for (const allowance of [0, 1]) expectTwins(0, (kernels) => kernels[name](x, allowance, f));
      }
    }
  });

  it('match their twins on every layout of groups', () => {
    for (let code = 0; code < 2 * 3 * 5 * 3; code++) {
      const layout = {
        outer: 1 + (code % 2),
        length: 1 + (code % 3),
        inner: 1 + (code % 5),
        run: 1 + Math.floor(code / 30),
      };
      const count = layout.outer * layout.inner;
      const x = resident(draw(count * layout.length * layout.run).map((v) => (Math.abs(v) < 0.5 ? 0 : v)));
      const [norms, targets] = [resident(draw(count)), resident(draw(count))];
      penaltyKernels.plain.groupNorms(norms, x, layout);
      expectTwins(count, (kernels, out) => kernels.groupNorms(out, x, layout));
      expectTwins(x.length, (kernels, out) => kernels.resizeGroups(out, x, targets, norms, layout));
      for (const keepExcess of [true, false])
        expectTwins(x.length, (kernels, out) => kernels.splitGroups(out, x, 1, keepExcess, layout));
    }
  });
});
