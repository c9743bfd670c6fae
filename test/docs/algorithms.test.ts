import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { PAGE, pageWithStages } from '../../scripts/write-algorithms.js';

describe('docs/algorithms.md', () => {
  it('has the stages that the algorithms describe (run npm run docs:algorithms)', () => {
    expect(readFileSync(PAGE, 'utf8')).to.equal(pageWithStages());
  });
});
