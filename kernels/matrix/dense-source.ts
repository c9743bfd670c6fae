import { numberOrNaN } from './loading.js';

/** A dense matrix in its owner's layout. */
export interface DenseSource {
  readonly rows: number;
  readonly columns: number;
  /** The entry as it was given, which need not be a number. */
  entry(row: number, column: number): unknown;
  /** A faster way to write columns start … end − 1 to `out`, one after another, with NaN for a non-number. */
  copyColumns?(out: Float64Array, start: number, end: number, keptRows?: ArrayLike<number>): void;
}

/** Writes columns start … end − 1 of a source to `out`, one after another, with NaN for a non-number. */
export function copyColumns(
  source: DenseSource,
  out: Float64Array,
  start: number,
  end: number,
  keptRows?: ArrayLike<number>,
): void {
  if (source.copyColumns) return source.copyColumns(out, start, end, keptRows);
  const rows = keptRows?.length ?? source.rows;
  for (let i = 0; i < rows; i++) {
    const row = keptRows ? keptRows[i] : i;
    for (let j = start; j < end; j++) out[(j - start) * rows + i] = numberOrNaN(source.entry(row, j));
  }
}

/** A source whose entry (i, j) is data[offset + i·rowStride + j·columnStride]. */
export function stridedSource(
  data: ArrayLike<unknown>,
  [rows, columns]: readonly number[],
  [rowStride, columnStride]: readonly number[],
  offset = 0,
): DenseSource {
  const contiguous =
    ArrayBuffer.isView(data) && typeof data[0] === 'number' && rowStride === 1 && columnStride === rows;
  return {
    rows,
    columns,
    entry: (row, column) => data[offset + row * rowStride + column * columnStride],
    copyColumns(out, start, end, keptRows) {
      const height = keptRows?.length ?? rows;
      if (contiguous && !keptRows) {
        out.set((data as Float64Array).subarray(offset + start * rows, offset + end * rows));
      } else if (rowStride < columnStride) {
        for (let j = start, to = 0; j < end; j++) {
          const from = offset + j * columnStride;
          for (let i = 0; i < height; i++)
            out[to++] = numberOrNaN(data[from + (keptRows ? keptRows[i] : i) * rowStride]);
        }
      } else {
        const first = (i: number): number =>
          offset + (keptRows ? keptRows[i] : i) * rowStride + start * columnStride;
        transposeRows(out, height, end - start, () => data, first, columnStride);
      }
    },
  };
}

/** A source from rows of one length. */
export function rowsSource(list: readonly ArrayLike<unknown>[]): DenseSource {
  return {
    rows: list.length,
    columns: list[0].length,
    entry: (row, column) => list[row][column],
    copyColumns: (out, start, end, keptRows) =>
      transposeRows(
        out,
        (keptRows ?? list).length,
        end - start,
        (i) => list[keptRows ? keptRows[i] : i],
        () => start,
        1,
      ),
  };
}

/** Writes by columns the rows that begin at holder(i)[first(i)]. Four are read at once, so that their cache misses overlap. */
function transposeRows(
  out: Float64Array,
  height: number,
  width: number,
  holder: (row: number) => ArrayLike<unknown>,
  first: (row: number) => number,
  stride: number,
): void {
  for (let i0 = 0; i0 < height; i0 += 4) {
    // At the bottom the last row is repeated.
    const i1 = Math.min(i0 + 1, height - 1);
    const i2 = Math.min(i0 + 2, height - 1);
    const i3 = Math.min(i0 + 3, height - 1);
    const [row0, row1, row2, row3] = [holder(i0), holder(i1), holder(i2), holder(i3)];
    const [from0, from1, from2, from3] = [first(i0), first(i1), first(i2), first(i3)];
    for (let to = 0, p = 0; to < width * height; to += height, p += stride) {
      out[to + i0] = numberOrNaN(row0[from0 + p]);
      out[to + i1] = numberOrNaN(row1[from1 + p]);
      out[to + i2] = numberOrNaN(row2[from2 + p]);
      out[to + i3] = numberOrNaN(row3[from3 + p]);
    }
  }
}
