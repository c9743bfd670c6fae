import { isPending } from '../../core/after.js';
import { isList } from '../../core/arrays.js';
import type { Numbers } from '../../core/contracts/arrays.js';
import { defineProx } from '../../core/define.js';
import { z } from '../../core/schema.js';
import { callback } from '../losses/callback.js';

type Denoise = (
  x: Float64Array,
  about: { readonly step: number; readonly shape: readonly number[] },
) => Numbers | PromiseLike<Numbers>;

/**
 * Any denoiser in the place of a prox (plug-and-play). It has no value, so events have no objective. `denoise`
 * gets a flat copy of x, which it may change but not keep, and returns a flat array or a promise of one.
 * `step` plays the part of the noise's variance.
 *
 * Venkatakrishnan, Bouman and Wohlberg, "Plug-and-play priors for model based reconstruction".
 *
 * @example denoiser({ denoise: async (x, { step, shape }) => network.run(x, shape, Math.sqrt(step)) })
 */
export const denoiser = defineProx({
  name: 'denoiser',
  summary: 'A denoiser in the place of a prox (plug-and-play).',
  options: z.strictObject({
    denoise: callback<Denoise>().describe('(x, { step, shape }) => the denoised values'),
    asynchronous: z
      .boolean()
      .optional()
      .describe('denoise returns a promise; true by default for an async function'),
  }),
  properties: { accuracy: 'heuristic', complex: true },
  create({ denoise, asynchronous = denoise.constructor.name === 'AsyncFunction' }, context) {
    const shape = Object.freeze([...context.space.shape]);
    const { size } = context.space;
    // Outside the run's memory, all of which a denoiser that clones its input would otherwise copy.
    const input = new Float64Array(asynchronous ? 0 : size);
    const accept = (out: Float64Array, result: unknown): void => {
      if (!isList(result) || result.length !== size || typeof result[0] !== 'number') {
        const got = isList(result) ? `${result.length} of type ${typeof result[0]}` : String(result);
        throw context.invalid(`denoise must return a flat array of ${size} numbers, but returned ${got}.`);
      }
      out.set(result as Numbers);
    };
    return {
      properties: { asynchronous },
      prox(out, x, step) {
        // An asynchronous prox is handed a copy already.
        if (!asynchronous) input.set(x);
        const result = denoise(asynchronous ? x : input, { step, shape });
        if (!isPending(result)) return accept(out, result);
        if (asynchronous) return result.then((values) => accept(out, values));
        result.then(undefined, () => undefined);
        throw context.invalid('denoise returned a promise. Add asynchronous: true.');
      },
    };
  },
});
