import type { Workspace } from '../workspace.js';
import { Band } from './band.js';
import { sweepBidiagonal } from './bidiagonal-sweep.js';
import type { Decompositions } from './decompositions.js';
import { assertHolds, copyColumns, unitOf } from './inputs.js';
import { productKernels } from './product-kernels.js';
import { Reflections } from './reflections.js';
import { Rotations } from './rotations.js';
import { Scratch } from './scratch.js';

/** From this ratio of the sides on, reducing to a square by QR first is cheaper. */
const VERY_TALL = 1.5;

/** The thin SVD: Householder reduction to a bidiagonal matrix, then QR iteration. A wide matrix is transposed. */
export function createSvd(workspace: Workspace): Decompositions['svd'] {
  const kernels = workspace.load(productKernels);
  const band = new Band(workspace);
  const [toSquare, ofColumns, ofRows] = Array.from({ length: 3 }, () => new Reflections(workspace));
  const sides = { left: new Rotations(workspace), right: new Rotations(workspace) };
  const [copy, normals, images] = Array.from({ length: 3 }, () => new Scratch(workspace));

  function bidiagonalize(data: Float64Array, rows: number, columns: number): void {
    const normal = normals.take(rows);
    const image = images.take(rows);
    const rest = { data, offset: 0, rows, columns, stride: columns };
    band.reset(columns);
    ofColumns.reset(rows, columns, 0);
    ofRows.reset(columns, columns, 1);
    for (let k = 0; k < columns; k++) {
      band.diagonal[k] = ofColumns.add(data, k * columns + k, columns);
      if (k === columns - 1) break;
      rest.offset++;
      rest.columns--;
      ofColumns.copyNewest(normal, 0);
      kernels.sumRows(image, rest, normal);
      kernels.subtractOuter(rest, normal, image);

      band.coupling[k] = ofRows.add(data, rest.offset, 1);
      rest.offset += columns;
      rest.rows--;
      ofRows.copyNewest(normal, 0);
      kernels.dotRows(image, rest, normal);
      kernels.subtractOuter(rest, image, normal);
    }
  }

  return (values, vectors, a, rows, columns, wanted) => {
    const wide = rows < columns;
    const [long, short] = wide ? [columns, rows] : [rows, columns];
    assertHolds('the matrix', a, rows, columns);
    assertHolds('values', values, 1, short);
    assertHolds('left', vectors?.left, short, rows);
    assertHolds('right', vectors?.right, short, columns);
    const unit = unitOf(a, rows, columns);
    const [rowStep, columnStep] = wide ? [1, columns] : [columns, 1];
    const tall = { data: a, rows: long, columns: short, rowStep, columnStep, factor: 1 / unit };

    const height = long >= VERY_TALL * short ? short : long;
    const work = copy.take(height * short);
    if (height < long) toSquare.factor(work, tall, band.strip(long));
    else copyColumns(work, short, tall, 0, short);
    bidiagonalize(work, height, short);

    sides.left.reset(short, vectors !== undefined);
    sides.right.reset(short, vectors !== undefined);
    band.diagonalize((top, bottom) => sweepBidiagonal(band, sides, top, bottom));
    const count = band.sort(values, unit, Math.abs, wanted);
    if (!vectors) return;
    band.vectors(wide ? vectors.right : vectors.left, count, long, false, (strip) => {
      sides.left.apply(strip);
      ofColumns.apply(strip);
      if (height < long) toSquare.apply(strip);
    });
    band.vectors(wide ? vectors.left : vectors.right, count, short, true, (strip) => {
      sides.right.apply(strip);
      ofRows.apply(strip);
    });
  };
}
