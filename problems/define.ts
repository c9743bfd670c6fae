import type { IterateEvent } from '../core/contracts/events.js';
import type { PluginSource } from '../core/contracts/plugin.js';
import type { UncheckedOptions } from '../core/define.js';
import { problemHelper, type ProblemHelper } from '../core/problem.js';
import { solverContainer } from './container.js';

/**
 * Defines a ready-made problem: a function from data and options to a pipeline. Once it is registered, the
 * command line offers it too, with flags made from its schema.
 *
 * @example
 * const ridge = defineProblem({
 *   name: 'ridge',
 *   create: ({ A, b, l2 }) => ({
 *     problem: { smooth: { use: 'least-squares', A, b }, regularizer: { use: 'squared-l2', weight: l2 } },
 *   }),
 * });
 * const { x } = await ridge({ A, b, l2: 0.1 }).solve();
 */
export function defineProblem<Options = UncheckedOptions, Data = Options>(
  source: PluginSource<'problem', Data, Options>,
): ProblemHelper<Data> {
  return problemHelper(source, solverContainer);
}

/** The same for a problem whose events have fields of their own. */
export function defineProblemWith<Fields>(): <Options, Data>(
  source: PluginSource<'problem', Data, Options>,
) => ProblemHelper<Data, IterateEvent & Fields> {
  return (source) => problemHelper(source, solverContainer);
}
