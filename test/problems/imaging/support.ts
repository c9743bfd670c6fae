import { expect } from 'chai';
import { spaceOf } from '../../../core/space.js';
import { RANDOM } from '../../../core/services.js';
import { withContext } from '../../support/context.js';

export const randomOf = (seed) => withContext((context) => context.service(RANDOM)(seed));

/** Uniform values from 0 to 1. */
export function randomImage(shape, { channels = false, seed = 1 } = {}) {
  const random = randomOf(seed);
  return {
    data: Float64Array.from({ length: spaceOf(shape).size }, () => random.uniform()),
    shape,
    channels,
  };
}

export function withNoise(image, deviation, seed = 2) {
  const random = randomOf(seed);
  return { ...image, data: image.data.map((value) => value + deviation * random.normal()) };
}

/** Replaces half of the values by 0 or 1. */
export function withImpulses(image, seed = 3) {
  const random = randomOf(seed);
  const hit = (value) =>
    random.uniform() < 0.5 ? Number(random.uniform() < 0.5) : Math.min(Math.max(value, 0), 1);
  return { ...image, data: image.data.map(hit) };
}

export const applied = (spec, image) =>
  withContext((context) => {
    const { apply, range } = context.operator(spec, spaceOf(image.shape, image));
    const data = new Float64Array(range.size);
    apply(data, image.data);
    return { data, shape: range.shape, channels: range.channels };
  });

/** TV by its definition. */
export function variationOf(x, { shape, channels }, { isotropic = true, coupled = false } = {}) {
  const colours = channels ? shape.at(-1) : 1;
  const groups = new Map();
  x.forEach((value, i) => {
    const key = coupled ? Math.floor(i / colours) : i;
    if (!groups.has(key)) groups.set(key, []);
    let stride = x.length;
    for (const length of channels ? shape.slice(0, -1) : shape) {
      stride /= length;
      if (Math.floor(i / stride) % length < length - 1) groups.get(key).push(x[i + stride] - value);
    }
  });
  const sizes = [...groups.values()].flatMap((group) =>
    isotropic ? Math.hypot(...group) : group.map(Math.abs),
  );
  return sizes.reduce((sum, size) => sum + size, 0);
}

export const halfSquare = (a, b) => a.reduce((sum, value, i) => sum + 0.5 * (value - b[i]) ** 2, 0);

export function expectClose(actual, expected, tolerance) {
  expect(actual.length).to.equal(expected.length);
  const worst = [...actual].reduce((most, value, i) => Math.max(most, Math.abs(value - expected[i])), 0);
  expect(worst).to.be.at.most(tolerance);
}

export const exactly = (maxIterations) => ({ stop: { use: 'any', rules: [] }, maxIterations });
