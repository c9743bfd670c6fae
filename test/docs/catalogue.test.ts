import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import { listPlugins } from '../../index.js';
import { CATALOGUE, catalogue } from '../../scripts/catalogue.js';

describe('docs/catalogue.md', () => {
  const page = readFileSync(CATALOGUE, 'utf8');

  it('is what the registry gives', () => {
    expect(page, 'The page is stale. Run `npm run docs:catalogue`').to.equal(catalogue());
  });

  it('has a row of three cells for each plugin', () => {
    const rows = page.split('\n').filter((line) => line.startsWith('| `'));
    expect(rows).to.have.length(listPlugins().length);
    for (const row of rows) expect(row.match(/(?<!\\)\|/g), row).to.have.length(4);
  });
});
