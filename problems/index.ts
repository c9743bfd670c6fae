import type { Container } from 'inversify';
import type { ArrayInput } from '../core/contracts/arrays.js';
import type { IterateEvent } from '../core/contracts/events.js';
import type { Job, SolveOptions } from '../core/contracts/options.js';
import type { Kind } from '../core/contracts/kinds.js';
import type { Definition } from '../core/contracts/plugin.js';
import type { TermInput } from '../core/contracts/term.js';
import * as oneOff from '../core/one-off.js';
import { Pipeline } from '../core/pipeline.js';
import { withContainer } from '../core/problem.js';
import { builtInModule, containerOf, type ContainerPart } from '../core/registry/container.js';
import { Registry } from '../core/registry/registry.js';
import * as all from './all.js';
import { solverContainer } from './container.js';

export * from './all.js';
export { servicesModule } from './container.js';
export { defineProblem } from './define.js';

/** Binds every ready-made problem. */
export const problemsModule = /* @__PURE__ */ builtInModule(() => Object.values(all));

let builtIns: Container | undefined;

export function defaultContainer(): Container {
  return (builtIns ??= containerOf([problemsModule], solverContainer()));
}

/**
 * A container of the built-ins plus the given plugins, classes and modules.
 *
 * @example minimize({ smooth, regularizer: { use: 'clip', bound: 1 } }, { container: createContainer(clip) })
 */
export function createContainer(...parts: ContainerPart[]): Container {
  return containerOf(parts, defaultContainer());
}

/**
 * The plugins that a container's names reach, of all kinds or of one.
 *
 * @example listPlugins({ kind: 'algorithm' }).map(({ name }) => name)
 */
export function listPlugins({
  kind,
  container = defaultContainer(),
}: { kind?: Kind; container?: Container } = {}): Definition[] {
  return new Registry(container).list(kind && [kind]);
}

/**
 * Solves f(x) + g(x) + Σ hᵢ(Bᵢx), a block problem, an inclusion, or a ready-made problem given as a spec.
 *
 * @example
 * const { x } = await minimize({ smooth: { use: 'least-squares', A, b }, regularizer: { use: 'l1', weight: 0.1 } }).solve();
 */
export function minimize<Event extends IterateEvent = IterateEvent>(
  problem: Job['problem'],
  options: SolveOptions = {},
): Pipeline<Event> {
  return new Pipeline(problem, withContainer(options, defaultContainer));
}

/**
 * argmin step·f(x) + ½‖x − v‖², flat and row-major.
 *
 * @example prox('l1', [3, -0.5], 1); // [2, 0]
 */
export function prox(
  spec: TermInput,
  v: ArrayInput,
  step = 1,
  options: oneOff.OneOffOptions = {},
): Float64Array {
  return oneOff.prox(spec, v, step, withContainer(options, defaultContainer));
}

/**
 * f(x).
 *
 * @example evaluate({ use: 'l1', weight: 2 }, [3, -0.5]); // 7
 */
export function evaluate(spec: TermInput, x: ArrayInput, options: oneOff.OneOffOptions = {}): number {
  return oneOff.evaluate(spec, x, withContainer(options, defaultContainer));
}
