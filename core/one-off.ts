import { isPending } from './after.js';
import { nameOf } from './context/adopt.js';
import { withContext } from './context/with-context.js';
import type { ArrayInput } from './contracts/arrays.js';
import type { SolveOptions } from './contracts/options.js';
import type { TermInput } from './contracts/term.js';
import { InputError, PluginError } from './errors.js';

export type OneOffOptions = Pick<SolveOptions, 'container' | 'backend'>;

/**
 * argmin step·f(x) + ½‖x − v‖², flat and row-major.
 *
 * @example prox(l1({ weight: 1 }), [3, -0.5], 1); // [2, 0]
 */
export function prox(spec: TermInput, v: ArrayInput, step = 1, options: OneOffOptions = {}): Float64Array {
  if (!(step > 0 && Number.isFinite(step)))
    throw new InputError(`prox: the step must be a positive number, not ${step}.`);
  return withContext('prox', options, (context) => {
    const { data, space } = context.array(v, 'v');
    const term = context.term(spec, space);
    if (!term.prox) throw new PluginError(`'${nameOf(term)}' has no prox.`);
    const out = context.allocate(space.size);
    if (term.properties?.asynchronous || isPending(term.prox(out, data, step))) {
      throw new PluginError(
        `The prox of '${nameOf(term)}' is asynchronous, so it works only inside a pipeline.`,
      );
    }
    return out.slice();
  });
}

/**
 * f(x).
 *
 * @example evaluate(l1({ weight: 2 }), [3, -0.5]); // 7
 */
export function evaluate(spec: TermInput, x: ArrayInput, options: OneOffOptions = {}): number {
  return withContext('evaluate', options, (context) => {
    const { data, space } = context.array(x, 'x');
    const term = context.term(spec, space);
    if (!term.value) throw new PluginError(`'${nameOf(term)}' has no value.`);
    return term.value(data);
  });
}
