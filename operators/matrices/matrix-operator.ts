import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import { entryCount, spaceOf } from '../../core/space.js';
import type { ColumnMatrix } from '../../kernels/column-matrix.js';
import { MatrixDataError } from '../../kernels/matrix/loading.js';

/**
 * The operator of the matrix that `load` stores: its real part, then its imaginary part if complex.
 * Faults in the data are reported under `name`.
 */
export function matrixOperator(context: Context, name: string, load: () => ColumnMatrix[]): Operator {
  let real: ColumnMatrix;
  let imaginary: ColumnMatrix | undefined;
  try {
    [real, imaginary] = load();
  } catch (error) {
    throw error instanceof MatrixDataError ? context.invalid(`${name} ${error.message}.`) : error;
  }
  const known = context.knownSpace;
  const complex = imaginary !== undefined || known?.complex === true;
  const fits = known?.complex === complex && entryCount(known) === real.columns;
  const domain = fits ? known : spaceOf([real.columns], { complex });
  const range = spaceOf([real.rows], { complex });
  if (complex) return { domain, range, ...complexProducts(context, real, imaginary) };
  return {
    domain,
    range,
    matrix: real,
    apply: (out, x) => real.multiply(out, x),
    adjoint: (out, y) => real.multiplyTransposed(out, y),
  };
}

/** Products of interleaved complex vectors with R + iS and with its adjoint Rᵀ − iSᵀ, one real product at a time. */
function complexProducts(
  { allocate }: Context,
  real: ColumnMatrix,
  imaginary: ColumnMatrix | undefined,
): Pick<Operator, 'apply' | 'adjoint'> {
  const [byRow, byColumn] = [allocate(real.rows), allocate(real.columns)];
  const product =
    (call: 'multiply' | 'multiplyTransposed', image: Float64Array, source: Float64Array, sign: number) =>
    (out: Float64Array, x: Float64Array): void => {
      out.fill(0);
      for (let part = 0; part < 2; part++) {
        for (let k = 0; k < source.length; k++) source[k] = x[2 * k + part];
        real[call](image, source);
        for (let k = 0; k < image.length; k++) out[2 * k + part] += image[k];
        if (!imaginary) continue;
        imaginary[call](image, source);
        const factor = part === 0 ? sign : -sign;
        for (let k = 0; k < image.length; k++) out[2 * k + 1 - part] += factor * image[k];
      }
    };
  return {
    apply: product('multiply', byRow, byColumn, 1),
    adjoint: product('multiplyTransposed', byColumn, byRow, -1),
  };
}
