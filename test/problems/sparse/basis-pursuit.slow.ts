import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';

describe('basisPursuit on a partial DCT of length 2²⁰', () => {
  it('recovers the signal in the memory of a few dozen vectors', () => {
    const script = fileURLToPath(new URL('large-pursuit.ts', import.meta.url));
    const output = execFileSync(process.execPath, ['--import', 'tsx', script], { encoding: 'utf8' });
    const { status, error, vectors } = JSON.parse(output);
    expect(status).to.equal('converged');
    expect(error).to.be.below(1e-3);
    expect(vectors).to.be.below(50);
  });
});
