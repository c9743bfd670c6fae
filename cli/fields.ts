// A plugin's options as the command line sees them, read from the JSON Schema of its options.
import type { StandardJSONSchemaV1 } from '@standard-schema/spec';
import type { Definition } from '../core/contracts/plugin.js';

/** What a file must hold: the `input` tag of an option. */
export type InputKind = 'operator' | 'vector' | 'matrix' | 'image' | 'array';

/** The part of JSON Schema that says what to accept, with our two tags. */
export interface Schema {
  readonly type?: string | readonly string[];
  readonly enum?: readonly unknown[];
  readonly const?: unknown;
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly items?: Schema | false;
  readonly prefixItems?: readonly Schema[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly description?: string;
  readonly default?: unknown;
  readonly input?: InputKind;
  readonly plugin?: string;
}

/** The kinds of value that an option takes; a union has several. */
export interface Accepts {
  readonly choices: readonly unknown[];
  readonly types: readonly string[];
  readonly input?: InputKind;
  readonly plugin?: string;
  /** What the entries of a list take. */
  readonly items?: Accepts;
  /** The schema says nothing, so the text decides. */
  readonly anything?: boolean;
}

export interface Field extends Accepts {
  readonly name: string;
  readonly required: boolean;
  /** It is an integer. */
  readonly whole?: boolean;
  readonly description?: string;
  readonly default?: unknown;
}

function alternativesOf(schema: Schema): Schema[] {
  return [schema, ...(schema.anyOf ?? schema.oneOf ?? []).flatMap(alternativesOf)];
}

export function acceptsOf(schema: Schema): Accepts {
  const alternatives = alternativesOf(schema);
  const choices = alternatives.flatMap((one) => one.enum ?? ('const' in one ? [one.const] : []));
  const types = alternatives.flatMap((one) => (one.enum || 'const' in one ? [] : (one.type ?? [])));
  const items = alternatives.flatMap((one) => one.prefixItems ?? (one.items || []));
  const input = alternatives.find((one) => one.input)?.input;
  const plugin = alternatives.find((one) => one.plugin)?.plugin;
  return {
    choices,
    types: [...new Set(types.map((type) => (type === 'integer' ? 'number' : type)))],
    input,
    plugin,
    items: types.includes('array') ? acceptsOf({ anyOf: items }) : undefined,
    anything: choices.length + types.length === 0 && !input && !plugin,
  };
}

/** The JSON Schema of a plugin's options, where its schema library offers one. */
export function schemaOf({ options }: Definition): Schema | undefined {
  const { jsonSchema } = (options?.['~standard'] ?? {}) as Partial<StandardJSONSchemaV1.Props>;
  try {
    return jsonSchema?.input({ target: 'draft-2020-12', libraryOptions: { unrepresentable: 'any' } });
  } catch {
    // The standard lets a library throw for what JSON Schema cannot express.
    return undefined;
  }
}

/** The options in the schema's order, or nothing where they cannot be known. */
export function fieldsOf(definition: Definition): Field[] | undefined {
  const { properties, required = [] } = schemaOf(definition) ?? {};
  return (
    properties &&
    Object.entries(properties).map(([name, schema]) => ({
      ...acceptsOf(schema),
      name,
      required: required.includes(name),
      whole: schema.type === 'integer',
      description: alternativesOf(schema).find((one) => one.description)?.description,
      default: schema.default,
    }))
  );
}

/** The options that files may fill by position: the required ones, and optional ones that come before those. */
export function positionalFields(fields: readonly Field[]): Field[] {
  const files = fields.filter((field) => field.input ?? field.items?.input);
  return files.slice(0, files.findLastIndex((field) => field.required) + 1);
}

export function takesObjects({ types, items }: Accepts): boolean {
  return types.includes('object') || (items !== undefined && takesObjects(items));
}

/** `file|number`, for help and messages. */
export function placeholderOf(accepts: Accepts): string {
  const { choices, types, input, plugin, items, anything } = accepts;
  const words: Record<string, string | undefined> = {
    string: 'text',
    object: 'json',
    boolean: 'true|false',
    array: items?.input
      ? 'files'
      : items?.types.join() === 'number'
        ? 'n,n,…'
        : takesObjects(accepts)
          ? 'json'
          : 'list',
  };
  const all = [
    input && (input === 'vector' && !items ? 'file|n,n,…' : 'file'),
    ...choices.map(String),
    ...types.map((type) => words[type] ?? type),
    (plugin ?? input === 'operator') && 'name|json',
    anything && 'value',
  ];
  return all.filter(Boolean).join('|');
}

/** The description with the default, or with the word that there is none. */
export function helpOf({ description, required, default: preset }: Field): string {
  const shown = typeof preset === 'string' ? preset : JSON.stringify(preset);
  const remark = required ? '(required)' : preset !== undefined && preset !== false && `(default: ${shown})`;
  return [description, remark].filter(Boolean).join(' ');
}
