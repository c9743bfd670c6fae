import type { Context } from '../../core/contracts/context.js';
import type { Spec } from '../../core/contracts/plugin.js';
import type { MomentumRule, MomentumSubject } from '../../core/contracts/rules.js';
import { option, z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';

/** A momentum rule, or a constant coefficient. */
export type Momentum = Spec | number;

export const momentumOption = (description: string): z.ZodOptional<z.ZodType<Momentum, Momentum>> =>
  z
    .union([z.number(), option.spec('momentum')])
    .describe(description)
    .optional();

export function momentumRule(context: Context, momentum: Momentum, subject: MomentumSubject): MomentumRule {
  return context.plugin(
    'momentum',
    typeof momentum === 'number' ? builtIn('constant', { value: momentum }) : momentum,
    subject,
  );
}

/** Warns that a parameter is outside the range in which convergence is proven, unless `holds`. */
export function expectProven(context: Context, holds: boolean, condition: string): void {
  if (!holds) context.warn('outside-proven-range', `convergence is proven only for ${condition}.`);
}
