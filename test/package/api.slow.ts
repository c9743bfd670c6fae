import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { publicApi, SNAPSHOT } from './api.js';

describe('the public exports and their types', () => {
  it('are those of the snapshot', () => {
    expect(publicApi(), 'if the change is meant, run `npm run api:update`').to.equal(
      readFileSync(SNAPSHOT, 'utf8'),
    );
  });
});
