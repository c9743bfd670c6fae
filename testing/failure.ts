import { isList } from '../core/arrays.js';
import { ProxflowError } from '../core/errors.js';
import { distance, norm, type Vector } from './vectors.js';

const MOST_SHOWN = 16;

/** One check that did not pass. */
export interface Failure {
  readonly check: string;
  /** What was wrong, on which input, with the values on both sides. */
  readonly message: string;
}

/** A plugin failed the kit. The message has a line for each of the `failures`. */
export class ConformanceError extends ProxflowError {
  override readonly name: string = 'ConformanceError';

  constructor(
    subject: string,
    readonly failures: readonly Failure[],
  ) {
    super(`${subject} fails:${failures.map(({ check, message }) => `\n  [${check}] ${message}`).join('')}`);
  }
}

/** Ends the check that is running. */
export class Breach extends Error {}

export type Evidence = Readonly<Record<string, unknown>>;

function shown(value: unknown): string {
  if (typeof value === 'number') return String(Number(value.toPrecision(12)));
  if (!isList(value)) return String(value);
  const rest = value.length > MOST_SHOWN ? `, … ${value.length} in all` : '';
  return `[${Array.from(value).slice(0, MOST_SHOWN).map(shown).join(', ')}${rest}]`;
}

/** Fails with `complaint` and the named values unless `holds`. Write conditions so that NaN makes them false. */
export function ensure(holds: unknown, complaint: string, evidence: Evidence = {}): asserts holds {
  if (holds) return;
  const values = Object.entries(evidence).map(([name, value]) => `${name} = ${shown(value)}`);
  throw new Breach(`${complaint}${values.length > 0 ? ': ' : ''}${values.join('; ')}`);
}

/** Two named numbers or vectors agree to `tolerance`, relative to the larger of them plus `floor`. */
export function ensureClose(
  complaint: string,
  pair: Readonly<Record<string, number | Vector>>,
  input: Evidence,
  { tolerance = 1e-9, floor = 0 } = {},
): void {
  const [first, second] = Object.values(pair).map((value) => (typeof value === 'number' ? [value] : value));
  const error = distance(first, second);
  const agree =
    first.every((value, i) => value === second[i]) ||
    (error < Infinity && error <= tolerance * (Math.max(norm(first), norm(second)) + floor));
  ensure(first.length === second.length && agree, complaint, { ...pair, ...input });
}

/** The failure of a check that threw, whether the kit or the plugin did. */
export function failureOf(check: string, error: unknown, where?: string): Failure {
  const what = error instanceof Breach ? error.message : `threw ${String(error)}`;
  return { check, message: where ? `${where}: ${what}` : what };
}

export type Checks<Subject> = Readonly<Record<string, (subject: Subject) => void>>;

export function runChecks<Subject>(checks: Checks<Subject>, subject: Subject, where: string): Failure[] {
  return Object.entries(checks).flatMap(([name, check]) => {
    try {
      check(subject);
      return [];
    } catch (error) {
      return [failureOf(name, error, where)];
    }
  });
}

export function conclude(subject: string, failures: readonly Failure[]): void {
  if (failures.length > 0) throw new ConformanceError(subject, failures);
}
