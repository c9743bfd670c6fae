import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { listPlugins } from '../../index.js';

const folder = new URL('../examples/', import.meta.url);
const files = readdirSync(folder).filter((file) => /^[\w-]+\.ts$/.test(file));

/** Every entry of test/examples/. */
export const examples = files.flatMap((file) => createRequire(folder)(`./${file}`).default);

const namesOf = (kind) => listPlugins({ kind }).map(({ name }) => name);

/** The specs of a kind: its examples, and the bare name of each plugin that has none. */
export function specsOf(kind) {
  const specs = examples.filter((example) => example.kind === kind).map(({ spec }) => spec);
  const bare = namesOf(kind).filter((name) => !specs.some(({ use }) => use === name));
  return [...specs, ...bare.map((use) => ({ use }))];
}

export const titleOf = ({ spec, shape, complex }) =>
  `${JSON.stringify(spec).replaceAll('"', '').slice(0, 110)}${shape ? ` on ${shape.join(' × ')}` : ''}${complex ? ' complex' : ''}`;

/** The algorithms that stand alone, without the variants, which need a base. */
export const algorithms = listPlugins({ kind: 'algorithm' })
  .filter(({ options }) => !options?.shape?.base)
  .map(({ name }) => name);
