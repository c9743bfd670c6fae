import { expect } from 'chai';
import { solve } from '../../cli/solve.js';
import { createContainer } from '../../index.js';
import { regression } from '../core/support.js';

describe('an interrupted command', () => {
  it('keeps the best iterate that it has seen, and not the last', async () => {
    const controller = new AbortController();
    const objectives = [];
    const abortOnAscent = ({ objective }) => {
      if (objective > objectives.at(-1)) controller.abort();
      objectives.push(objective);
    };
    const options = {
      algorithm: { use: 'fista', restart: false },
      signal: controller.signal,
      container: createContainer(),
    };
    const { last, status } = await solve({ problem: { use: 'lasso', ...regression() }, options }, [
      abortOnAscent,
    ]);
    expect(status).to.equal('stopped');
    expect(last.objective).to.equal(Math.min(...objectives));
    expect(last.objective).to.be.below(objectives.at(-1));
  });
});
