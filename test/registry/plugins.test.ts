import { expect } from 'chai';
import { InputError, listPlugins, prox, spaceOf } from '../../index.js';
import { checkSmooth } from '../../testing/index.js';
import { withContext } from '../support/context.js';
import { itConforms } from './conformance.js';
import { examples, titleOf } from './support.js';

const ofKinds = (...kinds) => examples.filter(({ kind }) => kinds.includes(kind));
const terms = ofKinds('prox', 'smooth');
const definitionOf = ({ spec }) =>
  [...listPlugins({ kind: 'prox' }), ...listPlugins({ kind: 'smooth' })].find(
    ({ name }) => name === spec.use,
  );

describe('every registered function and operator', () => {
  it('has an entry in test/examples/', () => {
    for (const kinds of [['prox', 'smooth'], ['operator'], ['coupling']]) {
      const covered = new Set(ofKinds(...kinds).map(({ spec }) => spec.use));
      const names = kinds.flatMap((kind) => listPlugins({ kind })).map(({ name }) => name);
      expect(names.filter((name) => !covered.has(name))).to.deep.equal([]);
    }
  });

  itConforms({});

  it('leaves x alone at weight 0, but for its constraint and its l2', () => {
    // In these the weight multiplies only what they add to another function.
    const weighted = terms.filter(
      (example) => definitionOf(example).options?.shape?.weight && example.spec.use !== 'add-quadratic',
    );
    expect(weighted.length).to.be.above(50);
    for (const { spec, shape, ...flags } of weighted) {
      const space = spaceOf(shape, flags);
      const x = Array.from({ length: space.size }, (_, i) => [0, 1, -2][i % 3]);
      const ridge = (i) => (spec.l2 ?? 0) * (spec.l2Weights?.[space.complex ? i >> 1 : i] ?? 1);
      withContext((context) => {
        const term = context.term({ ...spec, weight: 0 }, space);
        const { data } = context.array(x, 'x');
        if (!term.prox) return expect(term.value(data), spec.use).to.equal(0);
        term.prox(data, data, 7);
        x.forEach((v, i) => {
          const expected = (spec.nonnegative ? Math.max(v, 0) : v) / (1 + 7 * ridge(i));
          expect(data[i], titleOf({ spec })).to.be.closeTo(expected, 1e-14);
        });
      });
    }
  });

  it('refuses complex input unless it has a complex form', () => {
    const real = terms.filter(({ spec, shape, ...flags }) =>
      withContext((context) => !context.term(spec, spaceOf(shape, flags)).properties.complex),
    );
    expect(real.length).to.be.above(20);
    for (const { spec, shape } of real) {
      const v = { data: new Float64Array(2 * spaceOf(shape).size), shape, complex: true };
      expect(() => prox(spec, v), titleOf({ spec })).to.throw(InputError, /complex|real/);
    }
  });
});

describe('every coupling', () => {
  for (const { spec, blocks } of ofKinds('coupling')) {
    it(`${spec.use} conforms in each block, the others being held`, () =>
      withContext(
        (context) => {
          const spaces = blocks.map((shape) => spaceOf(shape));
          const coupling = context.plugin('coupling', spec, spaces);
          const held = spaces.map(({ size }, k) =>
            Float64Array.from({ length: size }, (_, i) => Math.cos(i + 3 * k)),
          );
          blocks.forEach((shape, index) => {
            const alone = {
              value: (x) => coupling.value(held.with(index, x)),
              gradient: (out, x) => coupling.gradient(out, held.with(index, x), index),
              lipschitz: coupling.lipschitz && (() => coupling.lipschitz(index)),
              prox: coupling.prox && ((out, v, step) => coupling.prox(out, v, step, held, index)),
            };
            checkSmooth(alone, { shape });
          });
        },
        { backend: 'plain' },
      ));
  }
});
