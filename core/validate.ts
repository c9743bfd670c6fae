import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isPending } from './after.js';
import { InputError, PluginError } from './errors.js';
import { suggestion } from './registry/nearest.js';

function explain(issue: StandardSchemaV1.Issue, input: unknown, schema: object): string {
  const path = (issue.path ?? []).map((step) => (typeof step === 'object' ? step.key : step));
  const { keys } = issue as { keys?: string[] };
  if (keys) {
    const known = path.length === 0 && 'shape' in schema ? Object.keys(schema.shape as object) : [];
    const choices = known.length > 0 ? ` The options are: ${known.join(', ')}.` : '';
    return `unknown option '${[...path, keys[0]].join('.')}'.${suggestion(keys[0], known) || choices}`;
  }
  const message = issue.message
    .replace(/^(Invalid input|Invalid option|Too small|Too big): /, '')
    .replace(/\.$/, '');
  if (path.length === 0) return `${message}.`;
  const value = path.reduce<unknown>(
    (inside, key) => (inside as Record<PropertyKey, unknown> | undefined)?.[key],
    input,
  );
  if (value === undefined) return `${path.join('.')} is missing.`;
  const shown =
    typeof value === 'string'
      ? `'${value}'`
      : typeof value === 'number' || typeof value === 'boolean'
        ? String(value)
        : 'invalid';
  return `${path.join('.')} is ${shown}: ${message}.`;
}

/** Checks options against a schema; `owner` names the plugin or function in the error. */
export function validate<Options>(
  schema: StandardSchemaV1<unknown, Options>,
  input: unknown,
  owner: string,
): Options {
  const result = schema['~standard'].validate(input);
  if (isPending(result)) throw new PluginError(`${owner}: the options schema must be synchronous.`);
  if (!result.issues) return result.value;
  throw new InputError(`${owner}: ${result.issues.map((issue) => explain(issue, input, schema)).join(' ')}`);
}
