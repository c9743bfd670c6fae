import type { Definition, Spec, SpecObject } from './contracts/plugin.js';
import { InputError } from './errors.js';

// Registered symbols, so that specs made by a second installed copy are understood.
const DEFINITION = Symbol.for('proxflow.definition');
const BUILT_IN = Symbol.for('proxflow.built-in');

/** A spec taken apart. */
export interface ParsedSpec {
  readonly name: string;
  readonly options: Record<string, unknown>;
  readonly attached: Definition | undefined;
  readonly builtIn: boolean;
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  // The second test accepts plain objects of another realm.
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function isSpec(value: unknown): value is Spec {
  if (typeof value === 'function') return 'definition' in value;
  return typeof value === 'string' || (isPlainObject(value) && 'use' in value);
}

/** A spec that carries its definition, and so needs no registering. */
export function specOf(definition: Definition, options: unknown = {}): SpecObject {
  if (typeof options !== 'object' || options === null) {
    throw new InputError(`${definition.name}: the options must be an object, not ${String(options)}.`);
  }
  return Object.defineProperty({ ...options, use: definition.name }, DEFINITION, { value: definition });
}

/**
 * Names a built-in plugin in a way that a user's plugin of the same name does not shadow.
 *
 * @example context.term(builtIn('l1', { weight: 0.1 }))
 */
export function builtIn(name: string, options: object = {}): SpecObject {
  return Object.defineProperty({ ...options, use: name }, BUILT_IN, { value: true });
}

/** A copy of a spec or plain object with some fields changed; the attached definition stays. */
export function withFields<Value extends object>(value: Value, fields: object): Value {
  const copy = { ...value, ...fields };
  for (const key of [DEFINITION, BUILT_IN]) {
    const mark = Object.getOwnPropertyDescriptor(value, key);
    if (mark) Object.defineProperty(copy, key, mark);
  }
  return copy;
}

export function parseSpec(spec: unknown): ParsedSpec {
  if (typeof spec === 'string') return { name: spec, options: {}, attached: undefined, builtIn: false };
  if (typeof spec === 'function' && 'definition' in spec)
    return parseSpec(specOf(spec.definition as Definition));
  if (!isPlainObject(spec) || typeof spec.use !== 'string') {
    throw new InputError("Expected a plugin's name, or a spec of the form { use: name, ...options }.");
  }
  const { use, ...options } = spec;
  const marks = spec as { [DEFINITION]?: Definition; [BUILT_IN]?: boolean };
  return { name: use, options, attached: marks[DEFINITION], builtIn: marks[BUILT_IN] === true };
}
