// Writes the table of stages in docs/algorithms.md from `describe()`: `npm run docs:algorithms`.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { listPlugins, minimize, PluginError, type Description, type Problem } from 'proxflow';

export const PAGE = new URL('../docs/algorithms.md', import.meta.url);

const A = [
  [1, 0, 2, 1],
  [0, 1, 1, 3],
];
const smooth = { use: 'least-squares', A, b: [1, 2] };
const select = { use: 'select', indices: [0, 3] };
const partialHadamard = { use: 'compose', operators: [select, { use: 'hadamard', shape: [4] }] };
const twoBases = {
  use: 'hstack',
  operators: [
    { use: 'identity', shape: [2] },
    { use: 'dct', shape: [2] },
  ],
};

/** Each algorithm is described on the first of these that it accepts. */
const PROBLEMS: Problem[] = [
  { smooth, regularizer: 'l1' },
  { regularizer: 'l1', composite: [{ fn: { use: 'point', at: [1, 2] }, operator: partialHadamard }] },
  { smooth: { ...smooth, A: partialHadamard }, regularizer: 'l1' },
  { smooth: { ...smooth, A: twoBases }, regularizer: 'l1' },
  { smooth },
];

function describe(algorithm: string): Description {
  for (const problem of PROBLEMS) {
    try {
      return minimize(problem, { algorithm }).describe();
    } catch (error) {
      if (!(error instanceof PluginError)) throw error;
    }
  }
  throw new Error(`None of the sample problems suits ${algorithm}.`);
}

/** The page with its table brought up to date. */
export function pageWithStages(): string {
  const wrapsAnother = (options: unknown): boolean =>
    'base' in ((options as { shape?: object } | undefined)?.shape ?? {});
  const rows = listPlugins({ kind: 'algorithm' })
    .filter(({ options }) => !wrapsAnother(options))
    .map(({ name }) => name)
    .sort()
    .map((name) => {
      const { stages, variants } = describe(name);
      return `| \`${name}\` | ${stages.join(' → ')} | ${variants.join(', ')} |`;
    });
  const table = ['| Algorithm | Stages | Variants on offer |', '| --- | --- | --- |', ...rows].join('\n');
  return readFileSync(PAGE, 'utf8').replace(/(<!-- stages -->\n)[^]*?(<!-- end -->)/, `$1${table}\n$2`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, pageWithStages());
