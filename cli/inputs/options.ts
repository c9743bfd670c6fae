// The solver's options, from the flags.
import type { Container } from 'inversify';
import type { SolveOptions } from '../../core/contracts/options.js';
import type { Spec } from '../../core/contracts/plugin.js';
import { InputError } from '../../core/errors.js';
import { Registry } from '../../core/registry/registry.js';
import { isSpec, parseSpec } from '../../core/spec.js';
import { listPlugins } from '../../problems/index.js';
import { acceptsOf, fieldsOf } from '../fields.js';
import type { SolverFlags } from '../flags.js';
import { specOf, valueOf, type Reading } from './values.js';

/** Only the options that were set, so that they can be laid over a problem file's. */
export async function readSolverFlags(flags: SolverFlags, reading: Reading): Promise<SolveOptions> {
  const { tolerance, maxIterations, timeLimit, stop, start, backend } = flags;
  // The columns that --ignore names are the data's.
  const ofStart = { ...reading, flags: { ...reading.flags, ignore: undefined } };
  const options = {
    tolerance,
    maxIterations,
    backend,
    timeLimitMs: timeLimit && timeLimit * 1000,
    stop: stop && (await specOf(stop, '--stop', reading)),
    start: start && (await valueOf(start, { ...acceptsOf({ input: 'array' }), name: 'start' }, ofStart)),
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** The algorithm with its partition set, inside variants too; nothing if it takes none. */
export function partitioned(algorithm: Spec, partition: unknown, container: Container): Spec | undefined {
  const spec = parseSpec(algorithm);
  const fields = fieldsOf(new Registry(container).find(['algorithm'], spec));
  const whole = { use: spec.name, ...spec.options };
  if (!fields || fields.some(({ name }) => name === 'partition')) return { ...whole, partition };
  const base = isSpec(spec.options.base) && partitioned(spec.options.base, partition, container);
  return base ? { ...whole, base } : undefined;
}

export function withPartition(algorithm: Spec | undefined, partition: unknown, container: Container): Spec {
  const spec = algorithm && partitioned(algorithm, partition, container);
  if (spec) return spec;
  const takers = listPlugins({ kind: 'algorithm', container })
    .map(({ name }) => name)
    .filter((name) => partitioned(name, partition, container));
  throw new InputError(`--partition needs an --algorithm that takes it: ${takers.join(', ')}.`);
}
