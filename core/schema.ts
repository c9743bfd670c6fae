import { z } from 'zod';
import type { ArrayInput } from './contracts/arrays.js';
import type { Kind } from './contracts/kinds.js';
import type { OperatorInput } from './contracts/operator.js';
import type { Spec } from './contracts/plugin.js';
import type { TermInput } from './contracts/term.js';

// Without this, zod's probe for `eval` is reported as a violation on pages with a strict CSP.
z.config({ jitless: true });

export { z };

type Checked<Value> = z.ZodCustom<Value, Value>;

const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;
const isSpecLike = (value: unknown): boolean =>
  isObject(value) || typeof value === 'string' || typeof value === 'function';

/**
 * Schemas of the options that many plugins share. The `input` tag tells the command line which options
 * are files. Arrays and specs are checked in depth when the context reads them.
 */
export const option = {
  array: (input: 'vector' | 'matrix' | 'image' | 'array' = 'array'): Checked<ArrayInput> =>
    z.custom<ArrayInput>(isObject, 'expected an array').meta({ input }),
  operator: (): Checked<OperatorInput> =>
    z.custom<OperatorInput>(isSpecLike, 'expected a matrix or an operator').meta({ input: 'operator' }),
  term: (): Checked<TermInput> =>
    z.custom<TermInput>(isSpecLike, "expected a function's name or spec").meta({ plugin: 'prox' }),
  spec: (kind: Kind): Checked<Spec> =>
    z.custom<Spec>(isSpecLike, "expected a plugin's name or spec").meta({ plugin: kind }),
  weight: (): z.ZodDefault<z.ZodNumber> =>
    z.number().nonnegative().default(1).describe('multiplies the function'),
  shape: (): z.ZodReadonly<z.ZodArray<z.ZodInt>> => z.array(z.int().positive()).min(1).readonly(),
};
