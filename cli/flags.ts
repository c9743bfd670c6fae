// The flags that do not come from a problem's schema.
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { ReadOptions } from '../io/data.js';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Stricter than `Number`, which reads '' as 0 and '0x10' as 16. */
export function numberIn(text: string): number | undefined {
  return NUMBER.test(text.trim()) ? Number(text) : undefined;
}

export function numbersIn(text: string): number[] | undefined {
  const numbers = text.split(',').map(numberIn);
  return numbers.every((number) => number !== undefined) ? numbers : undefined;
}

export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

function amount(text: string): number {
  const number = numberIn(text);
  if (number === undefined || number < 0) throw new InvalidArgumentError('Give a number ≥ 0, such as 0.5.');
  return number;
}

export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    const number = numberIn(text) ?? NaN;
    if (Number.isSafeInteger(number) && number >= least) return number;
    throw new InvalidArgumentError(`Give a whole number ≥ ${least}.`);
  };
}

function sizes(text: string): number | number[] {
  return text.includes(',') ? text.split(',').map(wholeNumber(1)) : wholeNumber(1)(text);
}

function range(text: string): number[] {
  const ends = numbersIn(text);
  if (ends?.length === 2 && ends[0] < ends[1]) return ends;
  throw new InvalidArgumentError('Give two rising numbers, such as 0,255.');
}

export interface ReadFlags extends Omit<ReadOptions, 'name' | 'variable'> {
  readonly target?: string | number;
  readonly grey?: boolean;
  readonly colour?: boolean;
  readonly missing?: boolean;
}

export function addReadFlags(command: Command): void {
  command
    .optionsGroup('Reading files:')
    .option('--target <column>', "a table's response, by name or number (default: the last column)")
    .option(
      '--ignore <columns>',
      'columns to leave out, by name or number, with commas between; repeatable',
      (text: string, earlier: string[] = []) => [...earlier, ...text.split(',')],
    )
    .option('--delimiter <mark>', 'one character, tab or space')
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['.', ',']))
    .option('--header', 'a row of names comes first')
    .option('--no-header', 'there is no row of names')
    .option('--header-row <row>', 'the row of names, from 1', wholeNumber(1))
    .option('--skip <rows>', 'rows to pass over at the top', wholeNumber(0))
    .option('--index', 'the first column labels the rows')
    .option('--no-index', 'the first column is data')
    .option('--sheet <sheet>', 'an xlsx sheet, by name or number')
    .option('--encoding <label>', 'the encoding of text, such as shift_jis')
    .option('--features <count>', 'the number of features in a LIBSVM file', wholeNumber(1))
    .option('--missing', 'the entries that a sparse file leaves out are unknown, and not 0')
    .option('--grey', 'read colour pictures as grey')
    .option('--colour', 'the last axis of an image given as an array is colour');
}

export interface SolverFlags {
  readonly partition?: number | number[];
  readonly tolerance?: number;
  readonly maxIterations?: number;
  readonly timeLimit?: number;
  readonly stop?: string;
  readonly start?: string;
  readonly backend?: 'simd' | 'plain';
}

export function addSolverFlags(command: Command): void {
  command
    .option('--partition <n|n,n,…>', 'the number or sizes of the blocks, for a parallel algorithm', sizes)
    .option('--tolerance <number>', 'relative accuracy (default: 1e-6; 1e-4 for images and matrices)', amount)
    .option('--max-iterations <count>', 'end after this many (default: 100000)', wholeNumber(0))
    .option('--time-limit <seconds>', 'end after this long', amount)
    .option('--stop <name|json>', 'a stopping rule in place of the default test')
    .option('--start <file>', 'the first iterate')
    .addOption(new Option('--backend <name>', 'plain forgoes WebAssembly').choices(['simd', 'plain']));
}

export interface OutputFlags {
  readonly out?: readonly string[];
  readonly range?: readonly number[];
  readonly report?: string;
  readonly json?: boolean;
  readonly events?: boolean;
  readonly every?: number;
}

export function addOutputFlags(command: Command): void {
  command
    .optionsGroup('Results:')
    .option('-o, --out <file>', 'write the answer as .csv, .json, .npy, .npz or .png; repeatable', repeated)
    .option('--range <black,white>', 'the values that a picture shows as black and white', range)
    .option('--report <file>', 'write a web page with the convergence plot and the answer')
    .option('--json', 'print the last event, without its vectors, in place of the summary')
    .addOption(new Option('--events', 'print every event so, one to a line').conflicts('json'))
    .option('--every <count>', 'take every nth iteration for --events and --report', wholeNumber(1));
}

export interface CheckpointFlags {
  readonly checkpoint?: string;
  readonly checkpointEvery?: number;
}

export function addCheckpointFlags(command: Command): void {
  command
    .option('--checkpoint <file>', 'save the run there as it goes, and resume from it if it exists')
    .option('--checkpoint-every <seconds>', 'how often to save (default: 1, more for large data)', amount);
}
