import type { ShapedArray, SparseMatrix } from '../core/contracts/arrays.js';

/** A dense array as read from a file. Column-major files keep `order: 'F'`. */
export interface DenseArray extends ShapedArray {
  readonly data: Float64Array;
}

interface Noted {
  /** What the reader skipped or assumed, as sentences to show to the user. */
  readonly notes: readonly string[];
}

export interface ArrayData extends Noted {
  readonly kind: 'array';
  readonly array: DenseArray;
}

export interface SparseData extends Noted {
  readonly kind: 'sparse';
  readonly matrix: SparseMatrix;
}

export interface TableColumn {
  /** The name in the header, or `column 3` when it has none. */
  readonly name: string;
  /** The position in the file, counted from 1. */
  readonly number: number;
}

export interface TableData extends Noted {
  readonly kind: 'table';
  /** Rows by columns, row-major, every value finite. */
  readonly array: DenseArray;
  readonly columns: readonly TableColumn[];
  /** The names came from the file. */
  readonly header: boolean;
}

/** A LIBSVM file: a row of `A` and a label in `b` for each sample. */
export interface LabelledData extends Noted {
  readonly kind: 'labelled';
  readonly A: SparseMatrix;
  readonly b: Float64Array;
}

/** The named arrays of a .npz, .mat or JSON file, in the file's order. */
export interface ArchiveData extends Noted {
  readonly kind: 'archive';
  readonly variables: ReadonlyMap<string, DenseArray | SparseMatrix>;
}

export interface Picture extends Noted {
  readonly kind: 'image';
  /** Row-major samples from 0 to 2^bitDepth − 1. */
  readonly samples: Uint8Array | Uint16Array;
  /** [height, width] for grey; else a last axis of 2 (grey, alpha), 3 (RGB) or 4 (RGBA). */
  readonly shape: readonly number[];
  readonly bitDepth: number;
}

/** What `readData` returns; `kind` tells the cases apart. */
export type Data = ArrayData | SparseData | TableData | LabelledData | ArchiveData | Picture;

export interface ReadOptions {
  /** The file's name: it starts each error message, and its extension helps to tell text formats apart. */
  readonly name?: string;
  /** Text: a label that `TextDecoder` knows, such as `shift_jis`. */
  readonly encoding?: string;
  /** .npz, .mat, JSON: read only this variable, as an `array` or `sparse` result. */
  readonly variable?: string;
  /** xlsx: the sheet's name, or its number from 1. */
  readonly sheet?: string | number;
  /** Text tables: one character, `tab`, or `space` for any run of spaces and tabs. */
  readonly delimiter?: string;
  /** Tables: the decimal mark. The other one may then group thousands. */
  readonly decimal?: '.' | ',';
  /** Tables: whether a row of names comes before the data. */
  readonly header?: boolean;
  /** Tables: the row that holds the names, from 1. Rows of text right below it (units) are skipped. */
  readonly headerRow?: number;
  /** Tables: the number of rows to pass over at the top of the file. */
  readonly skip?: number;
  /** Tables: columns to leave out, by name in any letter case or by number from 1. */
  readonly ignore?: readonly (string | number)[];
  /** Tables: the only columns to read, named in the same way. They stay in the file's order. */
  readonly only?: readonly (string | number)[];
  /** Tables: whether the first column labels the rows and is left out. By default it is when it alone has no name. */
  readonly index?: boolean;
  /** LIBSVM: the number of features, when the last ones may be absent from the file. */
  readonly features?: number;
}
