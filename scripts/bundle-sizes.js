// Prints the minified and gzipped sizes of bundles made by Vite. With --parts, also what each is made of.
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';

const BUNDLES = {
  'everything (proxflow, /plugins, /operators, /algorithms, /io)': 'scripts/bundles/everything.js',
  'proxflow: every problem, plugin and algorithm, without /io': 'scripts/bundles/solvers.js',
  'proxflow/core with FISTA, ℓ1 and dense least squares': 'scripts/bundles/smallest.js',
};

const kilobytes = (bytes) => `${(bytes / 1000).toFixed(0).padStart(5)} kB`;
const gzipped = (code) => gzipSync(code, { level: 9 }).length;

/** A dependency's name, or one of our folders. */
const partOf = (id) =>
  /node_modules\/(@?[^/]+)/.exec(id)?.[1] ?? `${id.slice(resolve().length + 1).split('/')[0]}/`;

for (const [name, input] of Object.entries(BUNDLES)) {
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    build: { write: false, rolldownOptions: { input } },
  });
  console.log(`${kilobytes(output.reduce((total, { code }) => total + gzipped(code), 0))}  ${name}`);
  if (!process.argv.includes('--parts')) continue;
  const parts = new Map();
  for (const [id, { code }] of output.flatMap(({ modules }) => Object.entries(modules)))
    parts.set(partOf(id), (parts.get(partOf(id)) ?? '') + (code ?? ''));
  const sizes = [...parts].map(([part, code]) => [part, gzipped(code)]).sort((a, b) => b[1] - a[1]);
  for (const [part, bytes] of sizes) console.log(`    ${kilobytes(bytes)}  ${part} (before minifying)`);
}
