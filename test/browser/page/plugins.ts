import { defineProx } from '../../../index.js';

export const atMost = defineProx({
  name: 'at-most',
  create({ bound, fault }) {
    if (fault === 'close') close();
    if (fault === 'crash') setTimeout(() => JSON.parse('{'));
    return { value: () => 0, prox: (out, x) => x.forEach((v, i) => (out[i] = Math.min(bound, v))) };
  },
});
