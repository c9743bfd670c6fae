import { expect } from 'chai';
import { createContainer, defineProx, InputError } from '../../index.js';
import { checkProx, checkSmooth } from '../../testing/index.js';
import { caught } from './support.js';

const clip = defineProx({
  name: 'clip',
  create: ({ bound }) => ({
    value: (x) => (x.every((v) => Math.abs(v) <= bound) ? 0 : Infinity),
    prox: (out, x) => x.forEach((v, i) => (out[i] = Math.max(-bound, Math.min(bound, v)))),
  }),
});

/** A built-in with some of its members replaced. */
const altered = (spec, change) =>
  defineProx({
    name: 'altered',
    create(_, context) {
      const term = context.term(spec, context.space);
      const { properties, ...members } = change(term, context);
      return { ...term, ...members, properties: { ...term.properties, ...properties } };
    },
  });
const claiming = (spec, properties) => altered(spec, () => ({ properties }));
const entrywise = (map) => (out, x, step) => x.forEach((v, i) => (out[i] = map(v, step)));
const withConjugate = (spec, change) =>
  altered(spec, ({ conjugate }) => ({ conjugate: { ...conjugate, ...change(conjugate) } }));

const b = [1, -2, 0.5, 3];
const A = b.map((_, i) => b.map((v, j) => Math.sin(v + 3 * i * j)));
const fit = { use: 'least-squares', A, b };
const logistic = { use: 'logistic', b: [1, 0, 0, 1] };
const twice = altered('l1', ({ prox }) => ({ prox: (out, x, step) => prox(out, x, step * step) }));

describe('checkProx', () => {
  it('passes a sound plugin, given by its helper or by its name in a container', () => {
    expect(checkProx(clip({ bound: 1 }))).to.equal(undefined);
    expect(
      checkProx({ use: 'clip', bound: 2 }, { container: createContainer(clip), shape: [2, 3] }),
    ).to.equal(undefined);
  });

  it('names the step, the input and both costs of a prox that applies its step twice', async () => {
    const message = await caught('definition', () => checkProx(twice));
    expect(message).to.match(/on 7 values.*step = 0.1; its cost = [\d.]+; a lower cost = [\d.]+; x = \[/);
  });

  it('says the same for one seed, and tries other inputs for another', async () => {
    const [first, again, other] = await Promise.all(
      [1, 1, 2].map((seed) => caught('definition', () => checkProx(twice, { seed }))),
    );
    expect(first).to.equal(again).and.not.equal(other);
  });

  const remembering = ({ prox }) => {
    let calls = 0;
    return { prox: (out, x, step) => prox(out, x, step + 1e-13 * calls++) };
  };
  const counting = ({ value }, context) => {
    const slots = context.slots({ calls: 0 });
    return { value: (x) => (slots.calls++, value(x)) };
  };
  const loose = (tolerance) =>
    altered('l1', ({ prox }) => ({
      prox: (out, x, step) => prox(out, x, 1.01 * step),
      conjugate: undefined,
      properties: { accuracy: 'iterative', tolerance },
    }));

  // prettier-ignore
  const broken = [
    ['a changed input', 'safety', altered('l1', ({ prox }) => ({ prox: (out, x, step) => (prox(x, x, step), out.set(x)) })), /changed its input/],
    ['a prox that fails in place', 'safety', altered('zero', () => ({ prox: (out, x) => out.fill(0).set(x) })), /out is x/],
    ['an entry left unwritten', 'safety', altered('zero', () => ({ prox: (out, x) => out.set(x.subarray(1), 1) })), /each entry/],
    ['a write past the end', 'safety', altered('zero', () => ({ prox: (out, x) => new Float64Array(out.buffer, out.byteOffset, x.length + 1).set([...x, 0]) })), /past an end/],
    ['NaN at zero', 'safety', altered('l1', () => ({ prox: entrywise((v, step) => (v / Math.abs(v)) * Math.max(Math.abs(v) - step, 0)) })), /NaN.*x = \[0, 0/],
    ['a memory outside the slots', 'safety', altered('l1', remembering), /context.slots/],
    ['a value that changes slots', 'slots', altered('l1', counting), /only the prox/],
    ['a threshold 1% off', 'definition', altered('l1', ({ prox }) => ({ prox: (out, x, step) => prox(out, x, 1.01 * step) })), /not minimise/],
    ['a local minimum of a non-convex function', 'definition', altered('l0', () => ({ prox: entrywise((v, step) => (v * v > step ? v : 0)) })), /not minimise/],
    ['a point of a set that is not the nearest', 'definition', altered('simplex', () => ({ prox(out, x) { const sizes = x.map(Math.exp); const total = sizes.reduce((s, v) => s + v); out.set(sizes.map((v) => v / total)); } })), /not minimise/],
    ['a projection that misses its set', 'definition', altered('nonnegative', () => ({ prox: (out, x) => out.set(x) })), /Infinity/],
    ['an iterative prox short of its tolerance', 'definition', loose(1e-8), /not minimise/],
    ['a missing value', 'definition', { prox: (out, x) => out.set(x) }, /heuristic/],
    ['a complex form that treats the two parts apart', 'definition', altered('l1', () => ({ prox: entrywise((v, step) => v - Math.max(-step, Math.min(step, v))) })), /complex/],
    ['false convexity', 'convex', claiming('log-sum', { convex: true }), /midpoint/],
    ['too much strong convexity', 'strongConvexity', claiming('squared-l2', { strongConvexity: 1.1 }), /midpoint/],
    ['too little weak convexity', 'weakConvexity', claiming({ use: 'mcp', gamma: 2 }, { weakConvexity: 0.4 }), /midpoint/],
    ['false separability', 'separable', claiming('l2', { separable: true }), /exchanging/],
    ['false symmetry', 'symmetric', claiming('nonnegative', { symmetric: true }), /signs/],
    ['a penalty that says it is a set', 'set', claiming('l1', { set: true }), /0 or Infinity/],
    ['a conjugate that is too small', 'conjugate.value', withConjugate('l1', () => ({ value: () => 0 })), /supremum/],
    ['a conjugate that is too large', 'conjugate.value', withConjugate('squared-l2', ({ value }) => ({ value: (y) => 2 * value(y) })), /subgradient/],
    ['a dual scale that is too large', 'conjugate.scale', withConjugate('l1', () => ({ scale: () => 1 })), /Infinity/],
    ['a dual scale that is too small', 'conjugate.scale', withConjugate('l1', ({ scale }) => ({ scale: (y) => scale(y) / 2 })), /larger/],
    ["a wrong conjugate's prox", 'conjugate.prox', withConjugate('l1', () => ({ prox: (out, y) => out.set(y) })), /Moreau/],
    ['a wrong prox of one entry', 'entryProx', altered('l1', ({ entryProx }) => ({ entryProx: (entry, _, i) => entryProx(entry, 1, i) })), /disagrees/],
    ['a slice from the wrong place', 'slice', altered({ use: 'l1', weights: [1, 2, 3, 4, 5, 6, 7] }, ({ slice }) => ({ slice: (start, end) => slice(0, end - start) })), /declared form/],
    ['a false elastic net', 'elasticNet', altered('l1', ({ elasticNet }) => ({ elasticNet: elasticNet && { ...elasticNet, ridges: elasticNet.thresholds } })), /declared form/],
    ['a false complex elastic net', 'complexElasticNet', altered('l1', ({ complexElasticNet: form }) => ({ complexElasticNet: form && { ...form, ridges: form.thresholds } })), /complex/],
    ['a false split', 'split', altered('log-sum', ({ split }) => ({ split: { ...split, subgradient: (out) => out.fill(0) } })), /tangent/],
    ['a wrong radius', 'ball', altered('l2-ball', () => ({ ball: { radius: 1.01 } })), /declared form/],
    ['a centre of the wrong size', 'centre', altered('l1', () => ({ centre: new Float64Array(2) })), /size = 7/],
    ['a false pointwise norm', 'pointwiseNorm', altered('l1', () => ({ pointwiseNorm: { weight: 1 } })), /declared form/],
    ['an asynchronous prox that answers with NaN', 'safety', { use: 'denoiser', denoise: async (x) => x.map(Math.sqrt) }, /NaN/],
    ['a promise that was not declared', 'safety', { prox: async (out, x) => out.set(x) }, /asynchronous: true/],
    ['a function without a prox', 'prox', { use: 'sum', terms: [logistic, fit] }, /no prox/],
  ];
  for (const [what, check, plugin, message] of broken)
    it(`catches ${what}`, async () => expect(await caught(check, () => checkProx(plugin))).to.match(message));

  it('holds an iterative prox only to its tolerance', () => checkProx(loose(1e-2)));

  it('does not ask a heuristic or an asynchronous prox to minimise', async () => {
    checkProx({ use: 'denoiser', denoise: (x) => x.map(Math.tanh) });
    const waiting = checkProx({ use: 'denoiser', denoise: async (x) => x.map(Math.tanh) });
    expect(waiting).to.be.instanceOf(Promise);
    await waiting;
  });

  it('finds a matrix for a plugin that refuses vectors, and asks for a shape where none of its own will do', () => {
    checkProx('psd-cone');
    const picky = altered('l1', (_, { invalid }) => {
      throw invalid('only volumes.');
    });
    expect(() => checkProx(picky)).to.throw(InputError, /only volumes.*give it a shape/);
  });

  it('refuses an unknown option', () => {
    expect(() => checkProx('l1', { shap: [3] })).to.throw(InputError, /shap.*shape/);
  });
});

describe('checkSmooth', () => {
  const cosh = {
    value: (x) => x.reduce((sum, v) => sum + Math.log(Math.cosh(v)), 0),
    gradient: entrywise(Math.tanh),
    lipschitz: () => 1,
  };

  it('passes a bare value and gradient', () => checkSmooth(cosh));

  // prettier-ignore
  const broken = [
    ['a gradient 0.1% off', 'gradient', { ...cosh, gradient: entrywise((v) => 0.999 * Math.tanh(v)) }, /⟨∇f\(x\), d⟩ = .*difference = /],
    ['a gradient that adds to out', 'gradient', { ...cosh, gradient: (out, x) => x.forEach((v, i) => (out[i] += Math.tanh(v))) }, /each entry/],
    ['a value that changes its input', 'gradient', { ...cosh, value: (x) => cosh.value(x.sort()) }, /changed its input/],
    ['a false Lipschitz constant', 'lipschitz', { ...cosh, lipschitz: () => 0.99 }, /declared = 0.99; .* = 0.99\d/],
    ['a Lipschitz constant that is false in one direction', 'lipschitz', altered(fit, ({ lipschitz }) => ({ lipschitz: () => 0.9 * lipschitz() })), /faster/],
    ['a wrong curvature', 'curvature', altered(logistic, () => ({ curvature: (out) => out.fill(0.25) })), /differences/],
    ['a wrong Hessian', 'hessian', altered(fit, ({ hessian }) => ({ hessian: { ...hessian, symmetric: true } })), /differences/],
    ['a false composition', 'composed', altered(fit, ({ composed }, context) => ({ composed: { ...composed, operator: context.operator('identity') } })), /declared form/],
    ['a fault in the outer function alone', 'gradient', altered(fit, ({ composed }) => ({ composed: { ...composed, outer: { ...composed.outer, gradient: (out, x) => out.set(x) } } })), /composed.outer/],
    ['a function without a gradient', 'gradient', 'l1', /no gradient/],
  ];
  for (const [what, check, plugin, message] of broken)
    it(`catches ${what}`, async () =>
      expect(await caught(check, () => checkSmooth(plugin, { shape: [4] }))).to.match(message));
});
