// A subcommand for each registered problem, and one for problem files. What they then do is up to the caller.
import { Option, type Command } from 'commander';
import type { Job } from '../../core/contracts/options.js';
import type { Definition } from '../../core/contracts/plugin.js';
import { InputError } from '../../core/errors.js';
import { listPlugins } from '../../problems/index.js';
import { fieldsOf, helpOf, placeholderOf, positionalFields, type Field } from '../fields.js';
import { addReadFlags, wholeNumber, type ReadFlags } from '../flags.js';
import type { Files } from '../inputs/files.js';
import { readPositional } from '../inputs/positional.js';
import { readUnknownOptions } from '../inputs/unknown-options.js';
import { valueOf, type Reading } from '../inputs/values.js';
import type { Invocation } from '../invocation.js';
import { canCrossValidate, crossValidated, interceptAdvice } from '../regression.js';
import { examplesOf } from './examples.js';

/** A problem that a command line names, before any of its data is read. */
export interface Request<Flags> {
  readonly title: string;
  readonly flags: Flags & ReadFlags;
  readonly read: (files: Files) => Promise<Job>;
}

export interface Action<Flags> {
  readonly addFlags: (command: Command) => void;
  /** Resolves to the exit code. */
  readonly perform: (request: Request<Flags>) => Promise<number>;
  /** The end of a fuller example, for a problem of pictures or of numbers. */
  readonly example: (pictures: boolean) => string;
}

const OWN_COMMANDS = ['run', 'compare', 'list', 'describe', 'schema', 'help'];
const GLOBAL_FLAGS = ['help', 'version', 'plugin'];

/** Adds a field's flag, and gives it. One whose name is in use gets the prefix `problem-`. */
function addField(command: Command, field: Field, taken: Set<string>): Option {
  const plain = field.name.replace(
    /([a-z\d])([A-Z]+)/g,
    (_, end: string, capitals: string) => `${end}-${capitals.toLowerCase()}`,
  );
  const flag = taken.has(plain) || plain.startsWith('no-') ? `problem-${plain}` : plain;
  const placeholder = placeholderOf(field);
  const isSwitch = placeholder === 'true|false';
  const value = isSwitch ? '' : field.types.includes('boolean') ? ` [${placeholder}]` : ` <${placeholder}>`;
  const option = new Option(`--${flag}${value}`, helpOf(field));
  command.addOption(option);
  if (field.types.includes('boolean'))
    command.addOption(
      new Option(`--no-${flag}`, `the opposite of --${flag}`).hideHelp(field.default === false),
    );
  return option;
}

async function readFields(command: Command, options: Map<Field, Option>, reading: Reading): Promise<object> {
  const fields = [...options.keys()];
  const textOf = (field: Field): unknown => command.getOptionValue(options.get(field)!.attributeName());
  const refuseMissing = (missing: Field[]): void => {
    if (missing.length === 0) return;
    const needs = missing.map((field) => `${options.get(field)!.flags} (${field.description ?? field.name})`);
    throw new InputError(
      `${command.name()} needs ${needs.join(' and ')}. See proxflow ${command.name()} --help.`,
    );
  };
  const chosenByFolds = command.getOptionValue('cv') === undefined ? undefined : 'lambda';
  const absent = fields.filter(
    (field) => field.required && textOf(field) === undefined && field.name !== chosenByFolds,
  );
  const positional = positionalFields(fields);
  // Before a large file is read.
  refuseMissing(absent.filter((field) => !positional.includes(field)));

  const given: Record<string, unknown> = {};
  for (const field of fields) {
    const text = textOf(field);
    if (text !== undefined)
      given[field.name] = typeof text === 'string' ? await valueOf(text, field, reading) : text;
  }
  const data = { ...given, ...(await readPositional(command.args, fields, given, reading)) };
  refuseMissing(absent.filter(({ name }) => !(name in data)));
  return data;
}

function configure<Flags>(
  command: Command,
  definition: Definition,
  action: Action<Flags>,
): Request<Flags>['read'] {
  const fields = fieldsOf(definition);
  const addShared = (target: Command): Command => (action.addFlags(target), addReadFlags(target), target);
  const taken = new Set([
    ...GLOBAL_FLAGS,
    ...addShared(command.createCommand()).options.map((one) => one.name()),
  ]);
  command.argument('[files...]').optionsGroup('Problem:');
  const options = new Map(fields?.map((field) => [field, addField(command, field, taken)]));
  if (canCrossValidate(definition))
    command.option('--cv <folds>', 'choose λ by cross-validation, in place of --lambda', wholeNumber(2));
  addShared(command).allowUnknownOption(!fields);
  const usage = positionalFields(fields ?? []).map(({ name, required }) =>
    required ? `<${name}>` : `[${name}]`,
  );
  command.usage([...(fields ? usage : ['[files...] [--name value...]']), '[options]'].join(' '));
  command.addHelpText('after', () => examplesOf(command, fields && options, action.example));

  return async (files) => {
    const flags = command.opts<ReadFlags & { cv?: number }>();
    const reading = { files, flags };
    const data = await (fields
      ? readFields(command, options, reading)
      : readUnknownOptions(command.args, reading));
    if (flags.target !== undefined && files.target === undefined)
      throw new InputError('--target picks the response in a table given by position, but none was read so.');
    const problem = { ...data, use: definition.name };
    const advice =
      fields?.some(({ name }) => name === 'intercept') && interceptAdvice(problem, files.columnNames);
    if (advice) files.notes.add(advice);
    const folds = canCrossValidate(definition) && flags.cv;
    return { problem: folds ? crossValidated(problem, folds) : problem, options: {} };
  };
}

export function addProblemCommands<Flags>(
  parent: Command,
  invocation: Invocation,
  action: Action<Flags>,
): void {
  const { args, container } = invocation;
  const perform = async (command: Command, title: string, read: Request<Flags>['read']): Promise<void> => {
    invocation.exitCode = await action.perform({ title, flags: command.opts<Flags & ReadFlags>(), read });
  };

  parent.commandsGroup('Problems:');
  for (const definition of listPlugins({ kind: 'problem', container })) {
    const { name, summary = '' } = definition;
    if (OWN_COMMANDS.includes(name)) continue;
    const command = parent.command(name).description(summary);
    // Converting every schema would slow each start.
    if (!args.includes(name)) continue;
    const read = configure(command, definition, action);
    command.action(() => perform(command, [name, ...command.args].join(' '), read));
  }

  const run: Command = parent
    .commandsGroup('Other commands:')
    .command('run', { isDefault: parent.parent !== null })
    .description("Take any problem from a JSON file. Flags override the file's options.")
    .argument('<file>', 'the problem file, or - for standard input')
    .addHelpText('after', () => examplesOf(run, undefined, action.example));
  action.addFlags(run);
  run.action((file: string) =>
    perform(run, file, async (files) =>
      (await import('../inputs/problem-file.js')).readProblemFile(file, files, container),
    ),
  );
}
