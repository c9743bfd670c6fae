import { expect } from 'chai';
import { seededRandom } from '../../core/random.js';
import { Scanner } from '../../io/text/scanner.js';
import { toBytes } from './support.js';

function expectAsNumberDoes(texts) {
  const scanner = new Scanner(toBytes(texts.join(' ')));
  const wrong = texts.filter((text) => {
    const value = scanner.number();
    scanner.skipBlanks();
    return !Object.is(value, Number(text));
  });
  expect(wrong).to.deep.equal([]);
}

describe('the number scanner', () => {
  const random = seededRandom(1);

  it('rounds as Number does at every length and exponent', () => {
    const texts = Array.from({ length: 40000 }, (_, i) => {
      const digits = Array.from({ length: 1 + random.integer(34) }, () => random.integer(10)).join('');
      const point = random.integer(digits.length + 1);
      const exponent = ['', `e${random.integer(60) - 30}`, `E${random.integer(700) - 350}`][i % 3];
      return `${['', '-', '+'][random.integer(3)]}${digits.slice(0, point)}.${digits.slice(point)}${exponent}`;
    });
    expectAsNumberDoes(texts);
  });

  it('rounds rightly at, just above and just below the midpoint of two doubles', () => {
    const texts = Array.from({ length: 5000 }, () => {
      const midpoint = 2n * BigInt(2 ** 52 + random.integer(2 ** 52)) + 1n;
      const places = random.integer(19);
      const digits = midpoint * 5n ** BigInt(places);
      return [-1n, 0n, 1n].map((step) => `${digits + step}e-${places}`);
    });
    expectAsNumberDoes(texts.flat());
  });

  it('reads the edges of the range', () => {
    expectAsNumberDoes([
      '-0',
      '0e999',
      '5e-324',
      '2.2250738585072011e-308',
      '1.7976931348623157e308',
      '1e23',
      '1e400',
    ]);
    expectAsNumberDoes([`0.${'0'.repeat(400)}1e400`, `1e-${'9'.repeat(400)}`, '999999999', '4294967296']);
  });
});
