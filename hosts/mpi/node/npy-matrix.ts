// A matrix that stays in its .npy file until a solve stores it, so that a rank holds its own part, and that only once.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { MatrixLike } from '../../../core/contracts/arrays.js';
import { InputError } from '../../../core/errors.js';
import type { Range } from '../../../core/partition.js';
import { readElements, widthOf, type ElementType } from '../../../io/binary/elements.js';
import { LONGEST_NPY_HEADER, readNpyHeader } from '../../../io/binary/npy.js';
import { damaged } from '../../../io/messages.js';
import { copyColumns, stridedSource, type DenseSource } from '../../../kernels/matrix/dense-source.js';
import { badEntry } from '../../../kernels/matrix/loading.js';
import type { Windowed } from '../../../problems/spread/cut.js';

interface Layout extends Omit<ReturnType<typeof readNpyHeader>, 'type'> {
  readonly path: string;
  readonly type: ElementType;
}

/** How many values are read at a time. */
const TILE = 2 ** 18;

function withFile<Result>(path: string, use: (file: number) => Result): Result {
  let file;
  try {
    return use((file = openSync(path, 'r')));
  } catch (cause) {
    throw new InputError(`${path}: ${(cause as Error).message}`, { cause });
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function layoutOf(path: string, file: number): Layout {
  const start = new Uint8Array(12 + LONGEST_NPY_HEADER);
  const header = readNpyHeader(start.subarray(0, readSync(file, start, 0, start.length, 0)));
  const { type, descr, shape, size, dataStart } = header;
  if (!type || header.complex || shape.length !== 2 || size === 0)
    throw new InputError(
      `it must hold a real matrix, but has the type ${descr} and the shape [${shape.join(', ')}].`,
    );
  const [needed, found] = [size * widthOf(type), fstatSync(file).size - dataStart];
  if (found !== needed)
    throw damaged(`an array of shape [${shape.join(', ')}] needs ${needed} bytes, but ${found} remain`);
  return { ...header, type, path };
}

/** Reads a rectangle of the file's matrix, one stored row or column at a time. */
function readTile(layout: Layout, rows: Range, columns: Range): DenseSource {
  const { path, type, descr, shape, fortran, dataStart } = layout;
  const [[first, end], [from, to]] = fortran ? [columns, rows] : [rows, columns];
  const width = widthOf(type);
  const lineBytes = (to - from) * width;
  const bytes = new Uint8Array((end - first) * lineBytes);
  withFile(path, (file) => {
    for (let line = first; line < end; line++) {
      const position = dataStart + (line * shape[fortran ? 0 : 1] + from) * width;
      if (readSync(file, bytes, (line - first) * lineBytes, lineBytes, position) < lineBytes)
        throw damaged('it has become shorter');
    }
  });
  const little = !descr.startsWith('>');
  const data =
    type === 'f8' && little ? new Float64Array(bytes.buffer) : readElements(bytes, type, little, []);
  const size = [rows[1] - rows[0], columns[1] - columns[0]];
  const tile = stridedSource(data, size, fortran ? [1, size[0]] : [size[1], 1]);
  for (let at = 0; at < data.length; at++) {
    if (Number.isFinite(data[at])) continue;
    const [line, place] = [first + Math.floor(at / (to - from)), from + (at % (to - from))];
    const { message } = fortran ? badEntry(data[at], place, line) : badEntry(data[at], line, place);
    throw new InputError(`${path} ${message}.`);
  }
  return tile;
}

class NpyMatrix implements Windowed {
  readonly rows: number;
  readonly columns: number;
  readonly #layout: Layout;
  readonly #top: number;
  readonly #left: number;
  /** The rows that `get` read last. */
  #band: { readonly first: number; readonly tile: DenseSource } | undefined;

  constructor(layout: Layout, [top, bottom]: Range, [left, right]: Range) {
    [this.rows, this.columns] = [bottom - top, right - left];
    [this.#layout, this.#top, this.#left] = [layout, top, left];
  }

  window(rows: Range, columns: Range): NpyMatrix {
    return new NpyMatrix(this.#layout, ...this.#inFile(rows, columns));
  }

  get(row: number, column: number): number {
    let band = this.#band;
    if (!band || row < band.first || row >= band.first + band.tile.rows) {
      // A column-major file costs a read for each column of a band, so its bands must not be thin.
      const height = Math.max(Math.ceil(TILE / this.columns), this.#layout.fortran ? 64 : 1);
      const window = this.#inFile([row, Math.min(row + height, this.rows)], [0, this.columns]);
      band = this.#band = { first: row, tile: readTile(this.#layout, ...window) };
    }
    return band.tile.entry(row - band.first, column) as number;
  }

  copyColumns(out: Float64Array, start: number, end: number, keptRows?: ArrayLike<number>): void {
    const tile = readTile(this.#layout, ...this.#inFile([0, this.rows], [start, end]));
    copyColumns(tile, out, 0, end - start, keptRows);
  }

  #inFile([top, bottom]: Range, [left, right]: Range): [Range, Range] {
    return [
      [this.#top + top, this.#top + bottom],
      [this.#left + left, this.#left + right],
    ];
  }
}

/**
 * The real matrix in a .npy file of any size, in either order. Only its header is read now; under MPI each rank
 * later reads only its own columns or rows.
 *
 * @example lasso({ A: npyMatrix('A.npy'), b, lambda: 0.1 }, { algorithm: 'consensus-admm', executor: await mpi() })
 */
export function npyMatrix(path: string): MatrixLike {
  const layout = withFile(path, (file) => layoutOf(path, file));
  return new NpyMatrix(layout, [0, layout.shape[0]], [0, layout.shape[1]]);
}
