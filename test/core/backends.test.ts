import { execFileSync } from 'node:child_process';
import { expect } from 'chai';
import { lasso } from '../../index.js';
import { exactly, regression } from './support.js';

describe('the plain backend', () => {
  const data = regression();

  it('makes the iterates of the SIMD one, to rounding', () => {
    const [simd, plain] = ['simd', 'plain'].map((backend) =>
      lasso(data, { algorithm: 'fista', backend, ...exactly(30) }).solveSync(),
    );
    expect([simd.backend, plain.backend]).to.deep.equal(['simd', 'plain']);
    simd.x.forEach((value, i) => expect(plain.x[i]).to.be.closeTo(value, 1e-10));
  });

  it('takes over, silently, where WebAssembly is missing', () => {
    const script = `
      import { readFileSync } from 'node:fs';
      import { lasso } from './index.ts';
      delete globalThis.WebAssembly;
      const { backend, status, objective } = await lasso(JSON.parse(readFileSync(0, 'utf8'))).solve();
      console.log(JSON.stringify({ backend, status, objective }));`;
    const output = execFileSync(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script], {
      input: JSON.stringify(data),
    });
    const { objective, ...rest } = JSON.parse(output);
    expect(rest).to.deep.equal({ backend: 'plain', status: 'converged' });
    expect(objective).to.be.closeTo(lasso(data).solveSync().objective, 1e-6 * objective);
  });
});
