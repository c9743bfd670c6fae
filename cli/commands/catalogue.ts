// The commands that tell what there is: list, describe and schema.
import { Argument, type Command } from 'commander';
import type { Kind } from '../../core/contracts/kinds.js';
import type { Definition } from '../../core/contracts/plugin.js';
import { PluginError } from '../../core/errors.js';
import { suggestion } from '../../core/registry/nearest.js';
import { kinds } from '../../core/registry/tokens.js';
import { listPlugins } from '../../problems/index.js';
import { fieldsOf, helpOf, placeholderOf, schemaOf } from '../fields.js';
import type { Invocation } from '../invocation.js';
import { columns } from '../outputs/text.js';

const entryOf = ({ kind, name, summary = '' }: Definition): object => ({ kind, name, summary });

function listText(plugins: readonly Definition[]): string {
  const sections = kinds.toReversed().flatMap((kind) => {
    const rows = plugins
      .filter((one) => one.kind === kind)
      .map(({ name, summary = '' }) => ['', name, summary]);
    return rows.length > 0 ? `${kind}\n${columns(rows)}` : [];
  });
  return sections.join('\n');
}

function describeText(definition: Definition): string {
  const { name, kind, summary, properties = {} } = definition;
  const fields = fieldsOf(definition);
  const declared = Object.entries(properties).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  const options = fields?.map((field) => ['', field.name, `<${placeholderOf(field)}>`, helpOf(field)]);
  return [
    `${name} (${kind})\n`,
    summary && `${summary}\n`,
    declared.length > 0 && `\nProperties: ${declared.join(', ')}\n`,
    `\nOptions:${!options ? ' not declared\n' : options.length > 0 ? `\n${columns(options)}` : ' none\n'}`,
    kind === 'problem' && `\nproxflow ${name} --help shows its flags, with examples.\n`,
  ]
    .filter(Boolean)
    .join('');
}

export function addCatalogueCommands(program: Command, { terminal, container }: Invocation): void {
  const printJson = (value: unknown): void => terminal.out(`${JSON.stringify(value, undefined, 2)}\n`);

  program
    .command('list')
    .description('List the problems, algorithms and other plugins.')
    .addArgument(new Argument('[kind]', 'only this kind').choices(kinds))
    .option('--json', 'print an array of { kind, name, summary }')
    .addHelpText('after', '\nExample:\n  proxflow list algorithm')
    .action((kind: Kind | undefined, { json }: { json?: boolean }) => {
      const plugins = listPlugins({ kind, container });
      if (json) printJson(plugins.map(entryOf));
      else terminal.out(listText(plugins));
    });

  program
    .command('describe')
    .description('Show what a plugin does, and its options.')
    .argument('<name>', 'a name from proxflow list')
    .option('--json', "print an array with each plugin of that name, and its options' JSON Schema")
    .addHelpText('after', '\nExample:\n  proxflow describe fista')
    .action((name: string, { json }: { json?: boolean }) => {
      const plugins = listPlugins({ container });
      const named = plugins.filter((one) => one.name === name);
      if (named.length === 0) {
        const hint = suggestion(
          name,
          plugins.map((one) => one.name),
        );
        throw new PluginError(`No plugin is named '${name}'.${hint || ' See proxflow list.'}`);
      }
      if (json)
        printJson(
          named.map((one) => ({ ...entryOf(one), properties: one.properties, options: schemaOf(one) })),
        );
      else terminal.out(named.map(describeText).join('\n'));
    });

  program
    .command('schema')
    .description('Print the JSON Schema of problem files.')
    .action(async () => printJson((await import('../inputs/problem-format.js')).problemFileSchema()));
  program.helpCommand('help [command]', 'Show the help of a command.');
}
