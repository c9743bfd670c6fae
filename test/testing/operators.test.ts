import { expect } from 'chai';
import { defineOperator } from '../../index.js';
import { checkOperator } from '../../testing/index.js';
import { caught } from './support.js';

/** (Ax)ᵢ = xᵢ₊₁ − xᵢ, with 0 beyond the end. */
const slope = (change = () => ({})) =>
  defineOperator({
    name: 'slope',
    create: (_, context) => ({
      domain: context.space,
      range: context.space,
      apply: (out, x) => x.forEach((v, i) => (out[i] = (x[i + 1] ?? 0) - v)),
      adjoint: (out, y) => y.forEach((v, i) => (out[i] = (y[i - 1] ?? 0) - v)),
      ...change(context),
    }),
  });
const claiming = (properties) => slope(() => ({ properties }));
const ones = (size) => Array.from({ length: size }, () => Array(size).fill(1));

describe('checkOperator', () => {
  it('passes a sound plugin, a matrix and a pair of products', () => {
    checkOperator(claiming({ norm: 2 }));
    checkOperator(ones(3));
    checkOperator({ shape: [1, 2], apply: (x) => [x[0] + x[1]], adjoint: (y) => [y[0], y[0]] });
  });

  const periodicAdjoint = slope(() => ({
    adjoint: (out, y) => y.forEach((v, i) => (out[i] = y.at(i - 1) - v)),
  }));

  it('gives both inner products, and the entry, of an adjoint that is wrong at one edge', async () => {
    const message = await caught('adjoint', () => checkOperator(periodicAdjoint));
    expect(message).to.match(
      /⟨Ax, y⟩ = -?[\d.]+; ⟨x, A\*y⟩ = -?[\d.]+; entry \(6, 0\) = 0 by apply, 1 by adjoint/,
    );
  });

  it('finds that one entry among a hundred million', async () => {
    expect(await caught('adjoint', () => checkOperator(periodicAdjoint, { shape: [100, 100] }))).to.include(
      '10000 in all',
    );
  });

  const drifting = () => {
    let calls = 0;
    return { apply: (out, x) => x.forEach((v, i) => (out[i] = v + 1e-14 * calls++)) };
  };
  // prettier-ignore
  const broken = [
    ['a fault at even sizes only', 'adjoint', slope(({ space }) => (space.size % 2 ? {} : { adjoint: (out, y) => out.set(y) })), /on 8 values/],
    ['a changed input', 'safety', slope(() => ({ apply: (out, x) => out.set(x.reverse()) })), /changed its input/],
    ['a product that adds to out', 'safety', slope(() => ({ apply: (out, x) => x.forEach((v, i) => (out[i] += v)) })), /each entry/],
    ['hidden state', 'safety', slope(drifting), /earlier calls/],
    ['an offset', 'linearity', slope(() => ({ apply: (out, x) => out.set(x.map((v) => v + 1)) })), /not linear/],
    ['a norm that is too small', 'norm', claiming({ norm: 1.9 }), /declared = 1.9; .* = 1.95/],
    ['a norm that is far too large', 'norm', claiming({ norm: 100 }), /too large/],
    ['a false identity', 'identity', claiming({ identity: -1 }), /A = -1·I/],
    ['columns that are not orthogonal', 'orthogonalColumns', claiming({ orthogonalColumns: 2 }), /A\*A = 2·I/],
    ['rows that are not orthogonal', 'orthogonalRows', claiming({ orthogonalRows: 2 }), /AA\* = 2·I/],
    ['a false spectrum', 'normal', slope(({ space }) => ({ properties: { normal: { basis: 'fourier', eigenvalues: () => Float64Array.from({ length: space.size }, (_, k) => 2 - 2 * Math.cos((2 * Math.PI * k) / space.size)) } } })), /fourier/],
    ['a false transform', 'transform', claiming({ transform: { basis: 'cosine', inverse: false } }), /cosine/],
    ['a gradient with other edges', 'gradient', claiming({ gradient: 'edge' }), /'edge' edges/],
    ['another stored matrix', 'matrix', slope(({ operator, space }) => ({ matrix: operator(ones(space.size)).matrix })), /stored matrix/],
    ['a false adjointOf', 'adjointOf', slope(({ operator }) => ({ adjointOf: operator(slope()) })), /adjointOf/],
    ['false parts', 'parts', slope(({ operator }) => ({ parts: [operator('identity')] })), /parts/],
  ];
  for (const [what, check, plugin, message] of broken)
    it(`catches ${what}`, async () =>
      expect(await caught(check, () => checkOperator(plugin))).to.match(message));
});
