import { extname } from 'node:path';
import { InputError } from '../../core/errors.js';
import type { Result } from '../solve.js';

const FORMATS = ['csv', 'json', 'npy', 'npz', 'png'] as const;
export type Format = (typeof FORMATS)[number];

/** The format that a path's extension names. */
export function checkFormat(path: string): Format {
  const format = FORMATS.find((known) => extname(path).toLowerCase() === `.${known}`);
  if (format) return format;
  throw new InputError(`--out ${path}: the name must end in ${FORMATS.map((one) => `.${one}`).join(', ')}.`);
}

export function isPicture({ shape, channels }: { shape: readonly number[]; channels?: boolean }): boolean {
  return channels ? shape.length === 3 && shape[2] <= 4 : shape.length === 2;
}

/** Called with a run's early events, so that a long solve does not end in a result that cannot be written. */
export function checkShape(path: string, event: Result): void {
  const format = checkFormat(path);
  if (format === 'png' ? isPicture(event) : format !== 'csv' || event.shape.length <= 2) return;
  throw new InputError(
    `--out ${path}: the answer has the shape ${event.shape.join(' × ')}, which a .${format} file cannot hold. Write .npy instead.`,
  );
}
