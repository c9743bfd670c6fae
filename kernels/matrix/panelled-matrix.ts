import type { ColumnMatrix, CoordinateSweep } from '../column-matrix.js';
import { denseKernels } from './dense-kernels.js';
import type { DenseMatrix } from './dense-matrix.js';
import { addRowGram, fillSymmetric } from './gram.js';
import { countUp, type Scratch } from './scratch.js';

/** The number of rows that `gram` gathers at a time. */
const STRIP = 512;

/** A dense matrix as panels of columns, each in a memory of its own. `scratch` is in the run's memory. */
export class PanelledMatrix implements ColumnMatrix {
  readonly storage = 'dense';
  readonly columns: number;
  /** The first column of each panel, and then the number of columns. */
  readonly #starts = [0];

  constructor(
    readonly rows: number,
    private readonly panels: readonly DenseMatrix[],
    private readonly scratch: Scratch,
  ) {
    panels.forEach((panel, index) => this.#starts.push(this.#starts[index] + panel.columns));
    this.columns = this.#starts[panels.length];
  }

  entries(indices?: Int32Array): number {
    return (indices?.length ?? this.columns) * this.rows;
  }

  multiply(out: Float64Array, x: Float64Array): void {
    this.addColumns(
      out.fill(0, 0, this.rows),
      countUp(this.scratch.indices('every column', this.columns)),
      x,
    );
  }

  multiplyTransposed(out: Float64Array, y: Float64Array): void {
    this.panels.forEach((panel, index) => panel.multiplyTransposed(out.subarray(this.#starts[index]), y));
  }

  dotColumns(out: Float64Array, indices: Int32Array, y: Float64Array): void {
    this.#byPanel(indices, (panel, own, from) => panel.dotColumns(out.subarray(from), own, y));
  }

  addColumns(out: Float64Array, indices: Int32Array, coefficients: Float64Array): void {
    this.#byPanel(indices, (panel, own, from) => panel.addColumns(out, own, coefficients.subarray(from)));
  }

  squaredNorms(out: Float64Array, indices: Int32Array, rowWeights?: Float64Array): void {
    this.#byPanel(indices, (panel, own, from) => panel.squaredNorms(out.subarray(from), own, rowWeights));
  }

  gram(out: Float64Array, indices: Int32Array, rowWeights?: Float64Array): void {
    const { scratch, rows } = this;
    const strip = scratch.numbers('strip', Math.min(STRIP, rows) * indices.length);
    const everyColumn = countUp(scratch.indices('strip columns', indices.length));
    fillSymmetric(out, indices.length, () => {
      for (let top = 0; top < rows; top += STRIP) {
        const height = Math.min(STRIP, rows - top);
        this.#byPanel(indices, ({ stored }, own, from) =>
          own.forEach((j, k) =>
            strip.set(stored.values.subarray(j * rows + top, j * rows + top + height), (from + k) * height),
          ),
        );
        const weights = rowWeights?.subarray(top);
        scratch.workspace
          .load(denseKernels)
          .addGram({ values: strip, rows: height }, everyColumn, out, weights);
      }
    });
  }

  rowGram(out: Float64Array): void {
    fillSymmetric(out, this.rows, () =>
      this.panels.forEach(({ stored }) => addRowGram(out, stored, this.scratch)),
    );
  }

  sweep(sweep: CoordinateSweep): number {
    let largest = 0;
    this.#byPanel(sweep.indices, (panel, indices, from) => {
      const [x, curvatures, thresholds, ridges] = [
        sweep.x,
        sweep.curvatures,
        sweep.thresholds,
        sweep.ridges,
      ].map((array) => array.subarray(from));
      largest = Math.max(largest, panel.sweep({ ...sweep, indices, x, curvatures, thresholds, ridges }));
    });
    return largest;
  }

  slice(start: number, end: number): ColumnMatrix {
    const panels = this.panels.flatMap((panel, index) => {
      const from = Math.max(start - this.#starts[index], 0);
      const to = Math.min(end - this.#starts[index], panel.columns);
      return from < to ? [panel.slice(from, to)] : [];
    });
    return new PanelledMatrix(this.rows, panels, this.scratch);
  }

  /** Visits, in order, each run of indices within one panel: renumbered for it, with the run's position. */
  #byPanel(indices: Int32Array, visit: (panel: DenseMatrix, own: Int32Array, from: number) => void): void {
    const own = this.scratch.indices('own columns', indices.length);
    for (let from = 0, to = 0; from < indices.length; from = to) {
      const index = this.#starts.findLastIndex((start) => start <= indices[from]);
      const [start, end] = [this.#starts[index], this.#starts[index + 1]];
      do own[to] = indices[to] - start;
      while (++to < indices.length && indices[to] >= start && indices[to] < end);
      visit(this.panels[index], own.subarray(from, to), from);
    }
  }
}
