// Where results go: checked before the solve, and replaced in one step.
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { fileError } from '../file-error.js';
import { STANDARD_INPUT } from '../inputs/files.js';

/** The file that a path leads to, so that writing through a link leaves the link in place. */
function realPath(path: string): string {
  return fs.existsSync(path) ? fs.realpathSync(path) : join(fs.realpathSync(dirname(path)), basename(path));
}

/** Writes `content` beside the destination, hands both paths to `use`, and leaves nothing behind. */
function withDraft(
  path: string,
  content: Uint8Array | string,
  use: (draft: string, real: string) => void,
): void {
  try {
    const real = realPath(path);
    const existing = fs.statSync(real, { throwIfNoEntry: false });
    if (existing && !existing.isFile())
      throw new InputError(`Cannot write ${path}: it is not a regular file.`);
    if (existing) fs.accessSync(real, fs.constants.W_OK);
    const draft = join(dirname(real), `.proxflow-${randomBytes(6).toString('hex')}.tmp`);
    try {
      fs.writeFileSync(draft, content, { flag: 'wx', mode: existing?.mode, flush: content.length > 0 });
      use(draft, real);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** A reader, or a run that is killed, finds the old file or the new one, and never a part. */
export function writeAtomically(path: string, content: Uint8Array | string): void {
  withDraft(path, content, fs.renameSync);
}

export function checkWritable(path: string): void {
  if (path === STANDARD_INPUT || /(^|[/\\])$/.test(path))
    throw new InputError(`Cannot write '${path}': give the name of a file.`);
  withDraft(path, '', () => undefined);
}

/** The same for every name of one file: links, and other spellings of its path. */
function identityOf(path: string): string {
  const options = { bigint: true, throwIfNoEntry: false } as const;
  const found = path === STANDARD_INPUT ? fs.fstatSync(0, options) : fs.statSync(path, options);
  return found ? `${found.dev}:${found.ino}` : realPath(path);
}

export function checkDistinct(outputs: readonly string[], inputs: readonly string[]): void {
  const uses = new Map(inputs.map((path) => [identityOf(path), 'is an input']));
  for (const path of outputs) {
    const use = uses.get(identityOf(path));
    if (use) throw new InputError(`Will not write ${path}, which ${use}. Choose another name.`);
    uses.set(identityOf(path), 'is named for two outputs');
  }
}
