import type { Container } from 'inversify';
import type { Observable } from 'rxjs';
import type { IterateEvent } from './contracts/events.js';
import type { Job, SolveOptions } from './contracts/options.js';
import type { Definition, PluginSource } from './contracts/plugin.js';
import { definitionOf, type UncheckedOptions } from './define.js';
import { Pipeline } from './pipeline.js';
import { isPlainObject, specOf } from './spec.js';

/** Data in which any field may be an Observable of its values. */
export type Live<Data> = { readonly [Field in keyof Data]: Data[Field] | Observable<Data[Field]> };

/** A ready-made problem: data and options in, a pipeline out. */
export interface ProblemHelper<Data, Event extends IterateEvent = IterateEvent> {
  (data: Live<Data>, options?: SolveOptions): Pipeline<Event>;
  readonly definition: Definition<'problem'>;
}

/** The options with a container; malformed options are left for the pipeline to refuse. */
export function withContainer<Options extends { container?: Container }>(
  options: Options,
  container: () => Container | undefined,
): Options {
  return isPlainObject(options) && !options.container ? { ...options, container: container() } : options;
}

export function problemHelper<Data, Event extends IterateEvent>(
  source: PluginSource<'problem', Data, unknown>,
  container: () => Container | undefined,
): ProblemHelper<Data, Event> {
  const definition = definitionOf('problem', source);
  const helper = (data: Live<Data>, options: SolveOptions = {}): Pipeline<Event> =>
    new Pipeline(specOf(definition, Object(data)), withContainer(options, container));
  return Object.assign(helper, { definition });
}

/**
 * Solves a problem with only the plugins of `options.container` and those that its specs carry.
 *
 * @example minimize({ smooth: leastSquares({ A: dense({ matrix }), b }), regularizer: l1() }, { algorithm: fista })
 */
export function minimize<Event extends IterateEvent = IterateEvent>(
  problem: Job['problem'],
  options: SolveOptions = {},
): Pipeline<Event> {
  return new Pipeline(problem, options);
}

/** Defines a ready-made problem whose pipelines know only the plugins of `options.container`. */
export function defineProblem<Options = UncheckedOptions, Data = Options>(
  source: PluginSource<'problem', Data, Options>,
): ProblemHelper<Data> {
  return problemHelper(source, () => undefined);
}
