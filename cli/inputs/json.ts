import { dirname } from 'node:path';
import { checkLimit } from '../../io/limits.js';
import { toUtf8 } from '../../io/text/encoding.js';
import { parseJson } from '../../io/text/json-syntax.js';
import { about, namesFile, type Files } from './files.js';
import { resolveReferences } from './references.js';

export async function readJson(file: string, files: Files): Promise<unknown> {
  const source = { file };
  const blob = await files.open(file);
  about(source, () => checkLimit(blob.size, 'bytes of JSON'));
  const bytes = new Uint8Array(await blob.arrayBuffer());
  const notes: string[] = [];
  const root = about(source, () => parseJson(new TextDecoder().decode(toUtf8(bytes, undefined, notes))));
  files.note(source, notes);
  return root;
}

/** The value of the option `name`, from JSON or the path of a JSON file, with the data that it refers to. */
export async function jsonOption(text: string, name: string, files: Files): Promise<unknown> {
  const inFile = namesFile(text);
  const value = inFile ? await readJson(text, files) : about({ file: name }, () => parseJson(text));
  return resolveReferences(value, { folder: inFile ? dirname(text) : '.', path: [name], files });
}
