import { defineStepRule } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { firstStep, isUsable } from './first-step.js';
import { nonMonotoneSearch, safeguardOption } from './non-monotone.js';

/** A pair of nearly equal gradients would otherwise give a step that takes many trials to undo. */
const LARGEST_GROWTH = 1e4;

/**
 * The step ‖s‖²/⟨s, y⟩, where s and y are the last changes of the point and of its gradient.
 *
 * @example sparseLogistic(data, { algorithm: forwardBackward({ step: 'barzilai-borwein' }) })
 */
export const barzilaiBorwein = defineStepRule({
  name: 'barzilai-borwein',
  summary: 'Spectral steps from the last two gradients, with a non-monotone safeguard.',
  options: z.strictObject({ safeguard: safeguardOption }),
  create({ safeguard }, context, subject) {
    const { vector, allocate, space } = context;
    const last = context.slots({ x: allocate(space.size), gradient: allocate(space.size) });
    return {
      propose(view) {
        const { x } = view.base;
        const gradient = view.base.gradient();
        const spectral =
          vector.squaredDistance(x, last.x) / vector.dotDifferences(x, last.x, gradient, last.gradient);
        last.x.set(x);
        last.gradient.set(gradient);
        if (view.step === 0) return firstStep(view, subject);
        return isUsable(spectral) ? Math.min(spectral, LARGEST_GROWTH * view.step) : view.step;
      },
      revise: safeguard ? nonMonotoneSearch(context) : undefined,
    };
  },
});
