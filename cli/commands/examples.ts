import type { Command, Option } from 'commander';
import { positionalFields, takesObjects, type Field } from '../fields.js';

const PROBLEM_FILE = `
A problem file (proxflow schema prints its JSON Schema):
  { "version": 1,
    "problem": { "smooth": { "use": "least-squares", "A": { "file": "A.npy" }, "b": [1, 2, 3] },
                 "regularizer": { "use": "l1", "weight": 0.1 } },
    "options": { "algorithm": "fista" } }`;

const FILES = `
A file may be CSV, xlsx, LIBSVM, Matrix Market, .npy, .npz, MATLAB, JSON, PNG or JPEG.
data.mat#X is one variable, table.csv#name one column, 1,2,3 a short list, and - standard input.`;

function sampleOf(field: Field): string {
  const { name, input, items, choices, types, whole } = field;
  const kind = input ?? items?.input;
  if (kind) return `${name}.${kind === 'image' ? 'png' : 'npy'}`;
  if (choices.length > 0) return String(choices[0]);
  if (takesObjects(field)) return `${name}.json`;
  if (items) return '64,64';
  return types.includes('number') ? (whole ? '2' : '0.1') : name.toUpperCase();
}

/** The end of a command's help. `options` is absent for a problem file, and for a problem without a schema. */
export function examplesOf(
  command: Command,
  options: ReadonlyMap<Field, Option> | undefined,
  ending: (pictures: boolean) => string,
): string {
  let start = command.name();
  for (let above = command.parent; above; above = above.parent) start = `${above.name()} ${start}`;
  if (command.name() === 'run')
    return `\nExample:\n  ${start} problem.json ${ending(false)}\n${PROBLEM_FILE}`;
  if (!options)
    return `\nExample:\n  ${start} --A A.npy --b b.npy --some-option 1 ${ending(false)}\n${FILES}`;

  // Later optional files are alternatives to the first.
  const files = positionalFields([...options.keys()]).filter(({ required }, at) => required || at === 0);
  const flags = [...options]
    .filter(([field]) => field.required && !files.includes(field))
    .map(([field, { long }]) => `${long} ${sampleOf(field)}`);
  const examples = [[...files.map(sampleOf), ...flags, ending(files[0]?.input === 'image')]];
  if (files[0]?.input === 'operator' && files.some(({ name }) => name === 'b')) {
    const others = files.slice(1).filter(({ name }) => name !== 'b');
    examples.push(['table.csv', ...others.map(sampleOf), '--target NAME', ...flags]);
  }
  if (command.options.some(({ long }) => long === '--cv')) {
    const others = flags.filter((flag) => !flag.startsWith('--lambda '));
    examples.push(['table.csv --target NAME --cv 5 --intercept --standardize', ...others]);
  }
  return ['\nExamples:', ...examples.map((words) => `  ${start} ${words.join(' ')}`), FILES].join('\n');
}
