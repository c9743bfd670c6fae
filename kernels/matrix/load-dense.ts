import type { ColumnMatrix } from '../column-matrix.js';
import { assertAvailable, type Workspace } from '../workspace.js';
import { denseKernels } from './dense-kernels.js';
import { DenseMatrix } from './dense-matrix.js';
import { copyColumns, type DenseSource } from './dense-source.js';
import { badEntry, type LoadOptions } from './loading.js';
import { PanelledMatrix } from './panelled-matrix.js';
import { countUp, Scratch } from './scratch.js';

/** Columns are checked in blocks, soon after they are copied. Narrower ones make a row-major source slow to read. */
const BLOCK_COLUMNS = 256;

export interface DenseLoadOptions extends LoadOptions {
  /** The most that one memory holds of the matrix. */
  readonly panelBytes?: number;
}

/** Stores a checked copy of a dense matrix: in the workspace, or in panels beside it when it would fill over half. */
export function loadDense(
  workspace: Workspace,
  source: DenseSource,
  options: DenseLoadOptions = {},
): ColumnMatrix {
  const { keptRows, constants = [], panelBytes = 2 ** 31 } = options;
  const rows = keptRows?.length ?? source.rows;
  const columns = source.columns + constants.length;
  const columnBytes = rows * Float64Array.BYTES_PER_ELEMENT;
  assertAvailable(columns * columnBytes);
  const fitting = (home: Workspace): number =>
    Math.floor(Math.min(panelBytes, home.freeBytes / 2) / columnBytes);
  if (columns <= fitting(workspace)) return loadPanel(workspace, source, 0, columns, options);

  const panels: DenseMatrix[] = [];
  for (let start = 0; start < columns; start += panels[panels.length - 1].columns) {
    const annex = workspace.annex();
    panels.push(
      loadPanel(annex, source, start, Math.min(Math.max(fitting(annex), 1), columns - start), options),
    );
  }
  return new PanelledMatrix(rows, panels, new Scratch(workspace));
}

function loadPanel(
  workspace: Workspace,
  source: DenseSource,
  first: number,
  columns: number,
  { keptRows, adjust, constants = [], level }: LoadOptions,
): DenseMatrix {
  const rows = keptRows?.length ?? source.rows;
  const kernels = workspace.load(denseKernels);
  const stored = { values: workspace.allocate(rows * columns, { zeroed: false }), rows };
  const everyColumn = countUp(workspace.allocateIndices(columns, { zeroed: false }));
  const squaredNorms = workspace.allocate(columns, { zeroed: false });
  const column = (j: number): Float64Array => stored.values.subarray(j * rows, (j + 1) * rows);
  const measure = (start: number, end: number): void =>
    kernels.squaredNorms(stored, everyColumn.subarray(start, end), squaredNorms.subarray(start));

  const given = Math.min(columns, source.columns - first);
  for (let start = 0; start < given; start += BLOCK_COLUMNS) {
    const end = Math.min(start + BLOCK_COLUMNS, given);
    copyColumns(source, stored.values.subarray(start * rows), first + start, first + end, keptRows);
    measure(start, end);
    for (let j = start; j < end; j++) {
      // A finite norm vouches for every entry of its column.
      const bad = Number.isFinite(squaredNorms[j])
        ? -1
        : column(j).findIndex((value) => !Number.isFinite(value));
      if (bad >= 0) {
        const row = keptRows?.[bad] ?? bad;
        throw badEntry(source.entry(row, first + j), row, first + j);
      }
      adjust?.(column(j), first + j);
    }
    if (adjust) measure(start, end);
  }
  for (let j = Math.max(given, 0); j < columns; j++) {
    column(j).fill(constants[first + j - source.columns] * (level?.() ?? 1));
    measure(j, j + 1);
  }
  return new DenseMatrix(stored, kernels, { everyColumn, squaredNorms, scratch: new Scratch(workspace) });
}
