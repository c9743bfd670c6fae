import { isObservable } from 'rxjs';
import type { SolveOptions } from '../contracts/options.js';
import { option, z } from '../schema.js';
import { validate } from '../validate.js';

const having = (method: string, what: string): z.ZodType =>
  z.custom(
    (value) => typeof (Object(value) as Record<string, unknown>)[method] === 'function',
    `expected ${what}`,
  );
const limit = (finite: z.ZodNumber): z.ZodType =>
  z.union([finite, z.literal(Infinity)], 'expected a number ≥ 0');

const schema = z
  .strictObject({
    algorithm: option.spec('algorithm'),
    tolerance: z.number().nonnegative(),
    maxIterations: limit(z.int().nonnegative()),
    timeLimitMs: limit(z.number().nonnegative()),
    stop: option.spec('stop'),
    start: option.array(),
    signal: having('addEventListener', 'an AbortSignal'),
    pause: z.custom(isObservable, 'expected an Observable of booleans'),
    emit: z.union(
      [
        z.literal('last'),
        z.strictObject({ every: z.int().positive() }),
        z.strictObject({ everyMs: z.number().nonnegative() }),
      ],
      "expected 'last', { every: n } or { everyMs: t }",
    ),
    live: z.enum(['latest', 'each']),
    checkpoint: z.strictObject({
      every: z.int().positive().optional(),
      everyMs: z.number().nonnegative().optional(),
      save: having('call', 'a function'),
    }),
    resume: z.custom(
      (value) => Object.prototype.toString.call(value) === '[object Uint8Array]',
      'expected the bytes of a checkpoint, as a Uint8Array',
    ),
    backend: z.enum(['simd', 'plain']),
    container: having('getAll', 'an inversify Container'),
    executor: having('execute', 'an executor'),
  })
  .partial();

export function checkOptions(options: unknown): SolveOptions {
  return validate(schema, options, 'options') as SolveOptions;
}
