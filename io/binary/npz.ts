import type { SparseMatrix } from '../../core/contracts/arrays.js';
import { InputError } from '../../core/errors.js';
import type { Data, DenseArray } from '../data.js';
import { checkLimit } from '../limits.js';
import { damaged, quote, quoteAll } from '../messages.js';
import { fromArray, readVariables, type Variable } from '../variables.js';
import { utf8 } from './bytes.js';
import { LONGEST_NPY_HEADER, readNpy, readNpyHeader } from './npy.js';
import { compressedMatrix, coordinateMatrix } from './sparse.js';
import type { ZipEntry } from './zip.js';

/** Reads what `numpy.savez`, `numpy.savez_compressed` or `scipy.sparse.save_npz` wrote. */
export function readNpz(entries: readonly ZipEntry[], variable: string | undefined): Data {
  const find = (name: string): ZipEntry | undefined => entries.find((entry) => entry.name === `${name}.npy`);
  const format = find('format');
  if (format && find('shape') && find('data') && variable === undefined) {
    const notes: string[] = [];
    const part = (name: string): DenseArray => {
      const entry = find(name);
      if (!entry) throw damaged(`the sparse matrix lacks its array "${name}"`);
      return readNpy(entry.read(), notes);
    };
    return fromArray(readSparse(readWord(format), part), notes);
  }
  if (!entries.some(({ name }) => name.endsWith('.npy'))) {
    const names = quoteAll(entries.map(({ name }) => name)) || 'nothing';
    throw new InputError(
      `This ZIP archive is neither .npz nor .xlsx: it holds ${names}. Unpack it, or save as CSV.`,
    );
  }
  return readVariables(entries.map(toVariable), variable);
}

function toVariable(entry: ZipEntry): Variable {
  if (!entry.name.endsWith('.npy')) return { name: entry.name, unreadable: 'another kind of file' };
  const name = entry.name.slice(0, -'.npy'.length);
  const { type, descr, size } = readNpyHeader(entry.start(12 + LONGEST_NPY_HEADER));
  if (type) return { name, size, read: (notes) => readNpy(entry.read(), notes) };
  // A damaged header must not pass for an array of text.
  entry.read();
  return { name, unreadable: `of the type ${quote(descr)}` };
}

/** A short ASCII string stored as bytes or as UTF-32. */
function readWord(entry: ZipEntry): string {
  checkLimit(entry.size, 'bytes in one cell');
  const bytes = entry.read();
  return utf8(bytes.subarray(readNpyHeader(bytes).dataStart).filter((byte) => byte !== 0));
}

function readSparse(format: string, part: (name: string) => DenseArray): SparseMatrix {
  if (format !== 'csr' && format !== 'csc' && format !== 'coo') {
    throw new InputError(`The sparse format ${quote(format)} is not read. Save matrix.tocsr() instead.`);
  }
  const lengths = part('shape').data;
  if (lengths.length !== 2)
    throw new InputError(`The sparse array has ${lengths.length} axes; save it with 2.`);
  const entries = { ...part('data'), shape: [...lengths] };
  return format === 'coo'
    ? coordinateMatrix(entries, part('row').data, part('col').data)
    : compressedMatrix(format, entries, part('indices').data, part('indptr').data);
}
