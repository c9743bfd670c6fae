// Checks what a plugin has created against its contract, and wires it into the run.
import { isPending } from '../after.js';
import type { Space } from '../contracts/arrays.js';
import type { Kind } from '../contracts/kinds.js';
import type { Operator } from '../contracts/operator.js';
import type { Term, TermProperties } from '../contracts/term.js';
import { InputError, PluginError } from '../errors.js';
import { spacesFit, spaceText } from '../space.js';
import type { Build } from './environment.js';
import type { Tally } from './tally.js';

const REQUIRED: Partial<Record<Kind, readonly string[]>> = {
  operator: ['domain', 'range', 'apply', 'adjoint'],
  prox: ['prox'],
  smooth: ['value', 'gradient'],
  coupling: ['value', 'gradient'],
  step: ['propose'],
  penalty: ['initial'],
  momentum: ['coefficient'],
  stop: ['done'],
  acceptance: ['accepts'],
  'block-solver': ['solve'],
  'linear-solver': ['solve'],
  'inner-solver': ['start', 'advance'],
  problem: ['problem'],
};

const names = new WeakMap<object, string>();

/** The name of the plugin behind a term or operator, for messages. */
export function nameOf(instance: object): string {
  return names.get(instance) ?? 'unnamed';
}

export function assertComplete(kind: Kind, name: string, instance: unknown): void {
  // A calculus rule on a smooth function makes a smooth function.
  if (kind === 'prox' && (instance as Term | undefined)?.gradient) kind = 'smooth';
  const missing = (REQUIRED[kind] ?? []).filter(
    (member) => !(Object(instance) as Record<string, unknown>)[member],
  );
  if (typeof instance !== 'object' || instance === null || missing.length > 0) {
    throw new PluginError(
      `The ${kind} plugin '${name}' must create an object with ${missing.join(' and ') || 'its methods'}.`,
    );
  }
}

/** A plain object with the members of `instance`, which may be of a class, and with some of them replaced. */
function overlay<Instance extends object>(
  instance: Instance,
  name: string,
  replace: (members: Instance) => Partial<Instance>,
): Instance {
  const members: Record<string, unknown> = {};
  for (
    let level: object | null = instance;
    level && Object.getPrototypeOf(level);
    level = Object.getPrototypeOf(level) as object | null
  ) {
    for (const key of Object.getOwnPropertyNames(level)) {
      if (key === 'constructor' || key in members) continue;
      const value = (instance as Record<string, unknown>)[key];
      members[key] = typeof value === 'function' ? value.bind(instance) : value;
    }
  }
  const adopted = Object.assign(members, replace(members as Instance)) as Instance;
  names.set(adopted, name);
  return adopted;
}

export function assertFits(name: string, own: Space | undefined, given: Space | undefined): void {
  if (own && given && !spacesFit(own, given)) {
    throw new InputError(`${name} works on ${spaceText(own)} values, but its input has ${spaceText(given)}.`);
  }
}

export function adoptOperator(operator: Operator, name: string, tally: Tally): Operator {
  if (names.has(operator)) return operator;
  return overlay(operator, name, ({ apply, adjoint }) => ({
    apply: tally.product('operator', apply),
    adjoint: tally.product('adjoint', adjoint),
  }));
}

type ProxCall = NonNullable<Term['prox']>;

/** A waiting prox gets copies, since the run's memory may serve another run by the time it finishes. */
function onCopies(prox: ProxCall, build: Build): ProxCall {
  return async (out, x, step) => {
    const result = new Float64Array(out.length);
    await prox(result, x.slice(), step);
    if (!build.released) out.set(result);
    // What waits on this call would write to freed memory, so it is left waiting for ever.
    else await new Promise(() => undefined);
  };
}

function mustNotWait(prox: ProxCall, name: string, build: Build): ProxCall {
  return (out, x, step) => {
    const result = prox(out, x, step);
    if (result instanceof Float64Array && result !== out && result.length === out.length && result !== x)
      throw new PluginError(`The prox of '${name}' returned a new array. Write the result into out.`);
    if (!isPending(result)) return undefined;
    if (build.asynchronous) return result;
    result.then(undefined, () => undefined);
    throw new PluginError(
      `The prox of '${name}' returned a promise. Declare it: properties: { asynchronous: true }.`,
    );
  };
}

export function adoptTerm(
  term: Term,
  name: string,
  declared: TermProperties | undefined,
  tally: Tally,
  build: Build,
): Term {
  if (names.has(term)) return term;
  return overlay(term, name, ({ prox, conjugate, properties: own }) => {
    if (conjugate && typeof conjugate.value !== 'function')
      throw new PluginError(`The conjugate of '${name}' must be an object: { value, scale?, prox? }.`);
    const properties = { ...declared, ...own };
    build.asynchronous ||= properties.asynchronous === true;
    return {
      properties,
      prox:
        prox && tally.prox(properties.asynchronous ? onCopies(prox, build) : mustNotWait(prox, name, build)),
      conjugate: conjugate?.prox ? { ...conjugate, prox: tally.prox(conjugate.prox) } : conjugate,
    };
  });
}
