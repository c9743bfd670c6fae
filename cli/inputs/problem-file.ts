import { dirname } from 'node:path';
import type { Container } from 'inversify';
import type { Job } from '../../core/contracts/options.js';
import { InputError } from '../../core/errors.js';
import { isPlainObject } from '../../core/spec.js';
import { validate } from '../../core/validate.js';
import { listPlugins } from '../../problems/index.js';
import { fieldsOf, type InputKind } from '../fields.js';
import { about, labelOf, type Files } from './files.js';
import { readJson } from './json.js';
import { envelope, VERSION } from './problem-format.js';
import { resolveReferences } from './references.js';

/** Comes before all other checks, which a newer file may well fail. */
function checkVersion(root: unknown): void {
  if (!isPlainObject(root) || root.version === undefined)
    throw new InputError(`A problem file has the form { "version": ${VERSION}, "problem": { … } }.`);
  if (typeof root.version === 'number' && root.version > VERSION) {
    throw new InputError(
      `The file has version ${root.version}, but this proxflow reads only up to version ${VERSION}. Update proxflow.`,
    );
  }
}

/** The problem and options of a problem file, with the data that it refers to. */
export async function readProblemFile(file: string, files: Files, container: Container): Promise<Job> {
  const source = { file };
  const root = await readJson(file, files);
  about(source, () => checkVersion(root));
  const { problem, options = {} } = validate(envelope, root, labelOf(source));

  const plugins = listPlugins({ container });
  const kindOf = (plugin: string, option: string): InputKind | undefined =>
    plugins
      .flatMap((definition) => (definition.name === plugin && fieldsOf(definition)) || [])
      .flatMap(({ name, input, items }) => (name === option && (input ?? items?.input)) || [])
      .at(0);
  const place = { folder: dirname(file), path: [], files, kindOf };
  return (await resolveReferences({ problem, options }, place)) as Job;
}
