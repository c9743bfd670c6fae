import { createReadStream, existsSync, openAsBlob } from 'node:fs';
import { stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { InputError } from '../../core/errors.js';
import type { World } from '../../hosts/mpi/index.js';
import type { Data, DenseArray } from '../../io/data.js';
import type { ReadFlags } from '../flags.js';
import { fileError } from '../file-error.js';
import type { Terminal } from '../terminal.js';

export const STANDARD_INPUT = '-';

/** A file, the part of it that is meant, and how to read it. */
export interface Source extends ReadFlags {
  readonly file: string;
  /** An archive's variable, or a table's column. */
  readonly variable?: string;
}

/** `data.mat#X` is the variable X, unless a file has that whole name. */
export function sourceOf(text: string, flags: ReadFlags): Source {
  const mark = text.lastIndexOf('#');
  if (mark <= 0 || existsSync(text)) return { ...flags, file: text };
  return { ...flags, file: text.slice(0, mark), variable: text.slice(mark + 1) };
}

export function namesFile(text: string): boolean {
  const { file } = sourceOf(text, {});
  return file === STANDARD_INPUT || existsSync(file);
}

export function labelOf({ file }: Source): string {
  return file === STANDARD_INPUT ? 'standard input' : file;
}

/** Reads the files of one command, and remembers what the results need to know of them. */
export class Files {
  readonly paths = new Set<string>();
  /** What was skipped or assumed. */
  readonly notes = new Set<string>();
  /** The inputs that were pictures, by option. */
  readonly pictures = new Map<string, { readonly array: DenseArray; readonly bitDepth: number }>();
  /** The names of the matrix's columns, where a table gave it. */
  columnNames: readonly string[] | undefined;
  /** The column that was taken as the response. */
  target: string | undefined;
  #stdin: Promise<Uint8Array> | undefined;
  /** Only the last, which is enough for a table that gives A and then b. */
  #last: { key: string; data: Data } | undefined;

  constructor(
    private readonly terminal: Pick<Terminal, 'stdin'>,
    readonly world?: World,
  ) {}

  note(source: Source, notes: readonly string[]): void {
    for (const note of notes) this.notes.add(`${labelOf(source)}: ${note}`);
  }

  /** A regular file stays on disk, so that a large table is read in pieces. */
  async open(file: string): Promise<Blob> {
    this.paths.add(file);
    if (file === STANDARD_INPUT)
      return new Blob([(await (this.#stdin ??= buffer(this.terminal.stdin()))) as BlobPart]);
    try {
      const regular = (await stat(file)).isFile();
      if (!regular) return new Blob([await buffer(createReadStream(file))]);
      // A Blob hides why it cannot be read.
      await buffer(createReadStream(file, { end: 0 }));
      return await openAsBlob(file);
    } catch (error) {
      throw fileError('read', file, error);
    }
  }

  async read(source: Source): Promise<Data> {
    const { file, variable, sheet, encoding, delimiter, decimal, header, headerRow, skip } = source;
    const { ignore, index, features } = source;
    const options = { sheet, encoding, delimiter, decimal, header, headerRow, skip, ignore, index, features };
    // These formats can unpack one variable and leave the rest.
    const chosen = /\.(mat|npz)$/i.test(file) ? variable : undefined;
    const key = JSON.stringify([file, chosen, options]);
    if (this.#last?.key !== key) {
      const { readData } = await import('../../io/read.js');
      const blob = await this.open(file);
      const whole = { ...options, name: labelOf(source), variable: chosen };
      this.#last = await readData(blob, whole).then(
        (data) => ({ key, data }),
        async (error: unknown) => {
          if (variable === chosen) throw error;
          // What is wrong with a table's other columns does not concern this one.
          const column = await readData(blob, { ...whole, only: [variable!] }).catch(() => undefined);
          if (column?.kind !== 'table') throw error;
          return { key: '', data: column };
        },
      );
      this.note(source, this.#last.data.notes);
    }
    const { data } = this.#last;
    if (variable === chosen || data.kind === 'table') return data;
    const { chooseVariable, readVariables } = await import('../../io/variables.js');
    return about(source, () => {
      if (data.kind !== 'archive') return chooseVariable(data, variable);
      const all = [...data.variables].map(([name, value]) => ({ name, size: 0, read: () => value }));
      return chooseVariable(readVariables(all, variable), variable);
    });
  }

  /** Frees what was kept for the next read. */
  close(): void {
    this.#last = this.#stdin = undefined;
  }
}

/** Puts the file's name before the errors of `work`. */
export function about<Result>(source: Source, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${labelOf(source)}: ${error.message}`) : error;
  }
}
