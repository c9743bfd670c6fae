import { defineProx } from '../../index.js';

export const clip = defineProx({
  name: 'clip',
  create: ({ bound }) => ({
    value: (x) => (x.every((v) => Math.abs(v) <= bound) ? 0 : Infinity),
    prox: (out, x) => x.forEach((v, i) => (out[i] = Math.max(-bound, Math.min(bound, v)))),
  }),
});

/** The function 0. It counts its calls in shared memory, or misbehaves as `fault` says. */
export const spy = defineProx({
  name: 'spy',
  create: ({ calls, fault }) => ({
    value: () => 0,
    prox(out, x) {
      if (calls) Atomics.add(calls, 0, 1);
      if (fault === 'exit') process.exit(3);
      if (fault === 'throw') throw new RangeError('mine');
      if (fault === 'crash') setImmediate(() => JSON.parse('{'));
      out.set(fault === 'nan' ? x.map(() => NaN) : x);
    },
  }),
});
