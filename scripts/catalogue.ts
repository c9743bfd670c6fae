// The text of docs/catalogue.md, from the registry and the plugins' schemas.
import { z } from '../core/schema.js';
import { listPlugins, type Definition, type Kind } from '../index.js';

type Schema = z.core.JSONSchema.JSONSchema;

export const CATALOGUE = new URL('../docs/catalogue.md', import.meta.url);

const TITLES: Record<Kind, string> = {
  problem: 'Ready-made problems',
  algorithm: 'Algorithms',
  prox: 'Functions with a prox',
  smooth: 'Smooth functions',
  operator: 'Operators',
  coupling: 'Couplings',
  monotone: 'Monotone operators',
  step: 'Step rules',
  penalty: 'Penalty rules',
  momentum: 'Momentum rules',
  stop: 'Stopping rules',
  acceptance: 'Acceptance rules',
  'block-solver': 'Block solvers',
  'linear-solver': 'Linear solvers',
  'inner-solver': 'Inner solvers',
};

const INTRODUCTION = `# Catalogue

Every built-in plugin, generated from the registry by \`npm run docs:catalogue\`. Name one as \`'l1'\` or as
\`{ use: 'l1', weight: 0.1 }\`. A **bold** option is required, and a value after \`=\` is the default.
[Writing plugins](plugins.md) shows how to add your own.`;

const literal = (value: unknown): string =>
  typeof value === 'string' ? `'${value}'` : JSON.stringify(value);

function optionText(name: string, schema: Schema, required: boolean): string {
  const code = `\`${name}${schema.default === undefined ? '' : ` = ${literal(schema.default)}`}\``;
  const others = schema.enum
    ?.filter((value) => value !== schema.default)
    .map((value) => `\`${literal(value)}\``);
  const choices = others?.length ? ` (${schema.default === undefined ? '' : 'or '}${others.join(', ')})` : '';
  return `${required ? `**${code}**` : code}${choices}${schema.description ? `: ${schema.description}` : ''}`;
}

function row({ name, summary = '', options }: Definition): string {
  const { properties = {}, required = [] } = z.toJSONSchema(options as z.ZodType, {
    io: 'input',
    unrepresentable: 'any',
  });
  const listed = Object.entries(properties).map(([key, schema]) =>
    optionText(key, schema as Schema, required.includes(key)),
  );
  const cells = [`\`${name}\``, summary.replace(/\.?$/, '.'), listed.join('<br>')];
  // Outside code, Markdown would read the stars of A*A as emphasis.
  const escaped = cells.map((cell) =>
    cell.replace(/\*\*`[^`]*`\*\*|`[^`]*`|\*/g, (part) => (part === '*' ? '\\*' : part)),
  );
  return `| ${escaped.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

export function catalogue(): string {
  const shelves = Object.entries(TITLES)
    .map(([kind, title]) => ({ kind, title, plugins: listPlugins({ kind: kind as Kind }) }))
    .filter(({ plugins }) => plugins.length > 0);
  const contents = shelves.map(
    ({ title, plugins }) => `[${title}](#${title.toLowerCase().replaceAll(' ', '-')}) (${plugins.length})`,
  );
  const sections = shelves.map(({ kind, title, plugins }) => {
    const rows = plugins.toSorted((first, second) => (first.name < second.name ? -1 : 1)).map(row);
    return [
      `## ${title}`,
      '',
      `Kind \`'${kind}'\`.`,
      '',
      '| Name | Summary | Options |',
      '| --- | --- | --- |',
      ...rows,
    ].join('\n');
  });
  return `${[INTRODUCTION, contents.join(' ·\n'), ...sections].join('\n\n')}\n`;
}
