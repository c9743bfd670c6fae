import type { Kind } from '../contracts/kinds.js';

const KINDS = [
  'operator',
  'prox',
  'smooth',
  'coupling',
  'monotone',
  'step',
  'penalty',
  'momentum',
  'stop',
  'acceptance',
  'block-solver',
  'linear-solver',
  'inner-solver',
  'algorithm',
  'problem',
] as const satisfies readonly Kind[];

/** The inversify token of each kind of plugin. Registered symbols, so that two installed copies agree. */
export const TOKENS = Object.fromEntries(
  KINDS.map((kind) => [kind, Symbol.for(`proxflow.${kind}`)]),
) as Readonly<Record<Kind, symbol>>;

export const kinds: readonly Kind[] = KINDS;
