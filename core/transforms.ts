import { planTransform } from '../kernels/transforms/plan.js';
import type { Space } from './contracts/arrays.js';
import type { Basis } from './contracts/operator.js';
import type { Transform } from './contracts/services.js';
import { defineService } from './services.js';
import { spaceOf } from './space.js';

/** Plans the FFT, DCT or Walsh-Hadamard transform of a space. A run makes each plan once. */
export const TRANSFORMS = defineService('transforms', (workspace) => {
  const plans = new Map<string, Transform>();
  return (basis: Basis, space: Space): Transform => {
    const key = JSON.stringify([basis, space.shape, space.complex, space.channels]);
    let transform = plans.get(key);
    if (!transform) {
      const plan = planTransform(workspace, basis, space);
      transform = {
        range: basis === 'fourier' ? spaceOf(space.shape, { ...space, complex: true }) : space,
        forward: (out, x) => plan.forward(out, x),
        inverse: (out, y) => plan.inverse(out, y),
        filter: (out, x, gains) => plan.filter(out, x, gains),
      };
      plans.set(key, transform);
    }
    return transform;
  };
});
