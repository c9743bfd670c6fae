import { expect } from 'chai';
import { InputError } from '../../../core/errors.js';
import { DAUBECHIES, highPassOf } from '../../../kernels/transforms/daubechies.js';
import { wavelet } from '../../../operators/transforms/index.js';
import { count, expectClose, indicesOf } from '../../kernels/transforms/references.js';
import { BACKENDS, building, withOperator } from './harness.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const modulo = (i, n) => ((i % n) + n) % n;

/** Replaces each line along an axis, within the leading corner `box`, by `change(line)`. */
function mapLines(x, shape, box, axis, change) {
  const out = x.slice();
  const inner = count(shape.slice(axis + 1));
  for (let start = 0; start < x.length; start++) {
    const indices = indicesOf(start, shape);
    if (indices[axis] > 0 || box.some((length, a) => indices[a] >= length)) continue;
    change(Array.from({ length: box[axis] }, (_, i) => x[start + i * inner])).forEach(
      (value, i) => (out[start + i * inner] = value),
    );
  }
  return out;
}

const filtered = (line, filter, spacing = 1) =>
  line.map((_, i) =>
    sum(filter.map((tap, m) => tap * line[modulo(i + spacing * (m + 1 - filter.length / 2), line.length)])),
  );

function decimated(x, shape, box, lowPass, levels) {
  if (levels === 0) return x;
  const split = (line) => [
    ...line.slice(0, line.length % 2),
    ...[lowPass, highPassOf(lowPass)].flatMap((filter) =>
      filtered(line.slice(line.length % 2), filter).filter((_, i) => i % 2 === 0),
    ),
  ];
  const next = box.reduce((values, _, axis) => mapLines(values, shape, box, axis, split), x);
  return decimated(
    next,
    shape,
    box.map((length) => Math.ceil(length / 2)),
    lowPass,
    levels - 1,
  );
}

function undecimated(x, shape, box, lowPass, levels, spacing = 1) {
  if (levels === 0) return [...x];
  const pair = [lowPass, highPassOf(lowPass)].map((filter) => filter.map((tap) => tap / Math.SQRT2));
  const [low, ...details] = box.reduce(
    (bands, _, axis) =>
      bands.flatMap((band) =>
        pair.map((filter) => mapLines(band, shape, box, axis, (line) => filtered(line, filter, spacing))),
      ),
    [[...x]],
  );
  return [...undecimated(low, shape, box, lowPass, levels - 1, 2 * spacing), ...details.flat()];
}

describe('wavelet', () => {
  it('has orthonormal filters with their vanishing moments', () => {
    for (const [name, filter] of Object.entries(DAUBECHIES)) {
      expect(sum(filter), name).to.be.closeTo(Math.SQRT2, 1e-15);
      expect(filter.length).to.equal(2 * Number(name.slice(2)));
      for (let k = 0; k < filter.length / 2; k++) {
        expect(sum(filter.map((tap, m) => tap * (filter[m + 2 * k] ?? 0))), name).to.be.closeTo(
          k === 0 ? 1 : 0,
          1e-15,
        );
        const moments = highPassOf(filter).map((tap, m) => tap * m ** k);
        expect(Math.abs(sum(moments)), name).to.be.below(1e-15 * sum(moments.map(Math.abs)));
      }
    }
  });

  it('gives Haar averages and differences', () => {
    withOperator(wavelet(), { shape: [4] }, 'simd', ({ apply }) =>
      expectClose(apply([4, 2, 1, 5]), [6, 0, Math.SQRT2, -2 * Math.SQRT2]),
    );
    withOperator(wavelet({ decimated: false }), { shape: [2, 2] }, 'simd', ({ apply, range }) => {
      expect(range.shape).to.eql([4, 2, 2]);
      expectClose(apply([4, 0, 0, 0]), [1, 1, 1, 1, 1, -1, 1, -1, 1, 1, -1, -1, 1, -1, -1, 1]);
    });
  });

  const CASES = [
    [[1], 1],
    [[2], 1],
    [[3], 2],
    [[12], 4],
    [[97], 5],
    [[1, 9], 2],
    [[9, 1], 3],
    [[13, 18], 3],
    [[3, 4, 5], 2],
  ];
  for (const backend of BACKENDS) {
    for (const reference of [decimated, undecimated]) {
      it(`matches direct ${reference.name} filtering and inverts it (${backend})`, () => {
        for (const [box, levels] of CASES) {
          for (const [family, space] of [
            ['db1', { shape: box }],
            ['db2', { shape: box, complex: true }],
            ['db10', { shape: box }],
            ['db3', { shape: [...box, 3], channels: true }],
          ]) {
            const spec = wavelet({ family, levels, decimated: reference === decimated });
            withOperator(spec, space, backend, ({ x, image, adjoint, what }) => {
              const shape = space.complex ? [...space.shape, 2] : space.shape;
              expectClose(image, reference(x, shape, box, DAUBECHIES[family], levels), what);
              expectClose(adjoint(image), x, what, 2e-15);
            });
          }
        }
      });
    }
  }

  it('takes as many levels as the filter fits, and refuses more than the shape has', () => {
    expect(
      withOperator(wavelet({ family: 'db2' }), { shape: [1, 50] }, 'simd', ({ notes }) => notes.levels),
    ).to.equal(4);
    expect(building(wavelet({ levels: 4 }), { shape: [8, 5] })).to.throw(
      InputError,
      /levels is 4.*8 × 5.*at most 3/,
    );
  });
});
