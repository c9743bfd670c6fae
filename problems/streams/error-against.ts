import { defer, map, type OperatorFunction } from 'rxjs';
import { readArray, spaceOfArray } from '../../core/arrays.js';
import type { ArrayInput } from '../../core/contracts/arrays.js';
import type { IterateEvent } from '../../core/contracts/events.js';
import { InputError } from '../../core/errors.js';
import { vectorKernels } from '../../kernels/vector.js';

/**
 * Adds `error` to each event: ‖x − answer‖₂ / ‖answer‖₂, or ‖x‖₂ if the answer is 0.
 *
 * @example basisPursuit({ A, b }).pipe(errorAgainst(signal), takeWhile(({ error }) => error > 1e-3, true))
 */
export function errorAgainst<Event extends IterateEvent>(
  answer: ArrayInput,
): OperatorFunction<Event, Event & { readonly error: number }> {
  const { norm, squaredDistance } = vectorKernels.plain;
  return (source) =>
    defer(() => {
      const known = new Float64Array(spaceOfArray(answer, 'errorAgainst: answer').size);
      readArray(known, answer, 'errorAgainst: answer');
      const size = norm(known) || 1;
      return source.pipe(
        map((event) => {
          if (event.x.length !== known.length)
            throw new InputError(
              `errorAgainst: the answer has ${known.length} values, but x has ${event.x.length}.`,
            );
          return { ...event, error: Math.sqrt(squaredDistance(event.x, known)) / size };
        }),
      );
    });
}
