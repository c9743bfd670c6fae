import { getSystemErrorMap } from 'node:util';
import { InputError } from '../core/errors.js';

/** A failure of the file system in plain words; other errors pass through. */
export function fileError(verb: 'read' | 'write', path: string, error: unknown): unknown {
  const { errno = 0, code } = Object(error) as NodeJS.ErrnoException;
  const reason = code === 'EISDIR' ? 'it is a folder' : getSystemErrorMap().get(errno)?.[1];
  return reason ? new InputError(`Cannot ${verb} ${path}: ${reason}.`) : error;
}
