import type { Context } from '../../core/contracts/context.js';
import type { Spec } from '../../core/contracts/plugin.js';
import type { Model } from '../../core/contracts/problem.js';
import type { StoppingRule } from '../../core/contracts/rules.js';
import { defineStoppingRule } from '../../core/define.js';
import { option, z } from '../../core/schema.js';

const options = z.strictObject({ rules: z.array(option.spec('stop')).describe('the rules to combine') });

/** Every rule sees every iteration, since some keep a history. */
function combined(
  specs: Spec[],
  context: Context,
  model: Model,
  verdict: (votes: boolean[]) => boolean,
): StoppingRule {
  const rules = specs.map((spec) => context.plugin('stop', spec, model));
  return {
    begin: (progress) => rules.forEach((rule) => rule.begin?.(progress)),
    done: (progress) => verdict(rules.map((rule) => rule.done(progress))),
  };
}

/**
 * Stops when one of the rules would. With no rules it never does, so the run takes exactly `maxIterations`.
 *
 * @example lasso(data, { stop: any({ rules: [] }), maxIterations: 200 })
 */
export const any = defineStoppingRule({
  name: 'any',
  summary: 'Stops when at least one of its rules would.',
  options,
  create: ({ rules }, context, model) => combined(rules, context, model, (votes) => votes.includes(true)),
});

/**
 * Stops when all of the rules would, in the same iteration.
 *
 * @example lasso(data, { stop: all({ rules: ['relative-change', 'kkt'] }) })
 */
export const all = defineStoppingRule({
  name: 'all',
  summary: 'Stops when all of its rules would.',
  options,
  create: ({ rules }, context, model) => combined(rules, context, model, (votes) => !votes.includes(false)),
});
