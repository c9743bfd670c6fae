import type { StepSubject, StepView } from '../../core/contracts/rules.js';

export const isUsable = (step: number): boolean => step > 0 && step < Infinity;

/** A step in the units of the data: the exact one along the steepest descent, or else 1/L. */
export function firstStep(view: StepView, { smooth }: StepSubject): number {
  const exact = 1 / view.descentCurvature();
  if (isUsable(exact)) return exact;
  const safe = view.step || 1 / (smooth.lipschitz?.() ?? 0);
  return isUsable(safe) ? safe : 1;
}
