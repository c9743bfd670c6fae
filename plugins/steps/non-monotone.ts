import type { Context } from '../../core/contracts/context.js';
import type { StepRule } from '../../core/contracts/rules.js';
import { defineStepRule } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';

const MEMORY = 10;
const DECREASE = 1e-4;

export const safeguardOption = z.boolean().default(true).describe('search as non-monotone does');

/** Halves the step until the objective is below the largest of its last `memory` values. */
export function nonMonotoneSearch(
  context: Context,
  memory = MEMORY,
  decrease = DECREASE,
): NonNullable<StepRule['revise']> {
  const seen = context.slots({ objectives: context.allocate(memory).fill(-Infinity), iteration: -1 });
  return (view) => {
    const { base, trial, step, iteration } = view;
    if (seen.iteration !== iteration) seen.objectives[iteration % memory] = view.current.objective();
    seen.iteration = iteration;
    // Under momentum the objective says little about the step, and near the solution it is all rounding.
    const reference = base === view.current ? Math.max(...seen.objectives) : -Infinity;
    const margin =
      (decrease * context.vector.squaredDistance(trial.x, base.x)) / (2 * step) +
      8 * Number.EPSILON * Math.abs(reference);
    if (reference < Infinity && trial.objective() <= reference - margin) return undefined;
    return step * view.trialCurvature() <= 1 + 1e-9 ? undefined : step / 2;
  };
}

/**
 * Tries another rule's step, and halves it until F(trial) ≤ max(last values of F) − (decrease/2t)‖d‖².
 *
 * @example forwardBackward({ step: nonMonotone({ rule: 'cauchy', memory: 5 }) })
 */
export const nonMonotone = defineStepRule({
  name: 'non-monotone',
  summary: "A safeguard that lets another rule's steps raise the objective for a while.",
  options: z.strictObject({
    rule: option.spec('step').optional().describe('proposes the steps; Barzilai-Borwein by default'),
    memory: z.int().positive().max(1000).default(MEMORY).describe('how many objectives are remembered'),
    decrease: z.number().gt(0).lt(1).default(DECREASE).describe('the sufficient decrease'),
  }),
  create({ rule = builtIn('barzilai-borwein', { safeguard: false }), memory, decrease }, context, subject) {
    const proposer = context.plugin('step', rule, subject);
    return {
      propose: (view) => proposer.propose(view),
      revise: nonMonotoneSearch(context, memory, decrease),
    };
  },
});
