import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { arraysOf, flatten, read } from './support.js';

const load = (path) => readFileSync(new URL(`../../../shared/data/${path}`, import.meta.url));

/** Calls `check` with the real and imaginary values of each array that `listing` describes. */
function eachFile(folder, listing, check) {
  for (const [name, expected] of Object.entries(JSON.parse(load(folder + listing)))) {
    it(`reads ${name} as the Python libraries do`, async () => {
      const arrays = arraysOf(await read(load(folder + name), { name }));
      const wanted = expected.arrays ?? { '': expected };
      expect(arrays).to.have.all.keys(Object.keys(wanted));
      for (const [key, array] of Object.entries(arrays)) {
        expect([...array.shape]).to.deep.equal(wanted[key].shape);
        const values = flatten(array);
        const parts = array.complex
          ? [0, 1].map((part) => values.filter((_, i) => i % 2 === part))
          : [values];
        check(parts, wanted[key], array);
      }
    });
  }
}

describe('the real data', () => {
  eachFile('', 'checksums.json', (parts, expected) => {
    const nonzeros = parts[0].reduce((total, value, i) => total + (value !== 0 || parts[1]?.[i] ? 1 : 0), 0);
    expect(nonzeros).to.equal(expected.nonzeros);
    (expected.real ? [expected.real, expected.imag] : [expected]).forEach((sums, part) => {
      const sum = (term) => parts[part].reduce((total, value, i) => total + term(value, i), 0);
      const rounding = 1e-11 * sums.sum_abs;
      expect(sum(Math.abs)).to.be.closeTo(sums.sum_abs, rounding);
      expect(sum((value, i) => value * (1 + (i % 97)))).to.be.closeTo(sums.weighted_sum, 97 * rounding);
    });
  });
});

describe('the samples of each format', () => {
  eachFile('formats/', 'expected.json', (parts, expected, array) => {
    expect(parts.map((part) => [...part])).to.deep.equal(
      expected.real ? [expected.real, expected.imag] : [expected.values],
    );
    expect(array.format).to.equal(expected.sparse);
    if (expected.sparse) expect(array.data).to.have.length(expected.nnz);
  });
});
