import type { Context } from '../../core/contracts/context.js';

/**
 * Says when a penalty may change: after `first` iterations, and then ever more rarely. The number of changes
 * grows only with the logarithm of the iterations, which bounds refactorisations and lets the method settle.
 */
export function thinningSchedule(
  context: Context,
  first: number,
  growth: number,
): (iteration: number) => boolean {
  const next = context.slots({ iteration: first });
  return (iteration) => {
    if (iteration + 1 < next.iteration) return false;
    next.iteration = Math.max(iteration + 1 + first, growth * (iteration + 1));
    return true;
  };
}
