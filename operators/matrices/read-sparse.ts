import { isList } from '../../core/arrays.js';
import type { Numbers } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { SparseSource } from '../../kernels/matrix/sparse-source.js';

type Fields = Readonly<Record<string, unknown>>;

/** Views a sparse matrix without copying its entries: its real part, then its imaginary part if complex. */
export function readSparse(input: object, name: string, context: Context): SparseSource[] {
  const fields = input as Fields;
  const list = (field: string): Numbers => {
    const value = fields[field];
    if (!isList(value)) throw context.invalid(`${name}.${field} must be an array or a typed array.`);
    return value as Numbers;
  };
  // SciPy saves large indices as 64-bit integers.
  const indices = (field: string): Numbers =>
    typeof list(field)[0] === 'bigint' ? Float64Array.from(list(field), Number) : list(field);

  const shape = Array.from(indices('shape'));
  if (shape.length !== 2 || !shape.every((length) => Number.isInteger(length) && length > 0)) {
    throw context.invalid(
      `${name}.shape must be [rows, columns], both positive and whole, not [${shape.join(', ')}].`,
    );
  }
  if (fields.data !== undefined && fields.values !== undefined) {
    throw context.invalid(`${name} has both data and values, which are two names for its entries. Give one.`);
  }
  const [rows, columns] = shape;
  const data = list(fields.values === undefined ? 'data' : 'values');
  const format =
    fields.format ??
    (fields.indptr === undefined && fields.indices === undefined ? 'coo' : compressedFormat());

  function compressedFormat(): string {
    const lines = list('indptr').length - 1;
    if (rows !== columns && shape.includes(lines)) return lines === rows ? 'csr' : 'csc';
    throw context.invalid(
      `${name} is ${rows} × ${columns} with an indptr of length ${lines + 1}, which does not settle its layout. Add format: 'csr' or 'csc'.`,
    );
  }

  let positions: Partial<SparseSource>;
  if (format === 'coo') positions = { rowOf: indices('row'), columnOf: indices('col') };
  else if (format === 'csr') positions = { columnOf: indices('indices'), indptr: indices('indptr') };
  else if (format === 'csc') positions = { rowOf: indices('indices'), indptr: indices('indptr') };
  else throw context.invalid(`${name}.format must be 'csr', 'csc' or 'coo', not ${JSON.stringify(format)}.`);
  return (fields.complex ? [0, 1] : [undefined]).map((part) => ({ rows, columns, data, part, ...positions }));
}
