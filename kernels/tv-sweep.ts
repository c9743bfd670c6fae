import type { Crew } from './crew.js';
import { binary } from './generated/tv-sweep.js';
import type { KernelSet, WasmFunctions } from './kernel-set.js';
import type { Workspace } from './workspace.js';

const SUMS = 4;
const SWEEP_NS_PER_VALUE = 2.5;

/** The scratch of a sweep that a crew shares by bands of rows. */
interface Bands {
  readonly works: readonly Float64Array[];
  /** Two sets of sums for each row, kept apart so that they can be added up in one thread's order. */
  readonly sums: Float64Array;
}

/** An image as `rows` rows of `width` values whose neighbours are `step` apart, and the kind of its TV. */
export interface TvGrid {
  readonly rows: number;
  readonly width: number;
  readonly step: number;
  readonly isotropic: boolean;
  /** The sums of the last call, then scratch rows. */
  readonly work: Float64Array;
  readonly bands?: Bands;
}

/** The grid of an image of shape [rows, columns] or [rows, columns, colours]. */
export function tvGrid(
  workspace: Workspace,
  [rows, columns, step = 1]: readonly number[],
  isotropic: boolean,
): TvGrid {
  const width = columns * step;
  const scratch = (lines: number): Float64Array => workspace.allocate(SUMS + lines * (width + step));
  const count = workspace.crew?.partsFor(rows, SWEEP_NS_PER_VALUE * rows * width) ?? 1;
  const bands =
    count > 1
      ? { works: Array.from({ length: count }, () => scratch(4)), sums: workspace.allocate(2 * SUMS * rows) }
      : undefined;
  return { rows, width, step, isotropic, work: scratch(3), bands };
}

export interface TvSteps {
  readonly radius: number;
  readonly tau: number;
  readonly share: number;
  readonly theta: number;
  readonly sigma: number;
}

/**
 * Total variation without image-sized scratch. ∇ takes forward differences that are zero at the far edge, and
 * y holds those down, then those across. Each kernel leaves its results at the start of `grid.work`.
 */
export interface TvKernels {
  /**
   * In place: x⁺ = v + share·(centre − v) with v = x − τ∇*y, then y⁺ = y + σ∇x̄ with x̄ = x⁺ + θ(x⁺ − x),
   * projected on the discs or squares of the radius. Results: ‖x⁺ − x‖², ‖∇*y‖², ‖y⁺ − y‖², ‖∇x̄‖².
   */
  sweep: (x: Float64Array, y: Float64Array, centre: Float64Array, grid: TvGrid, steps: TvSteps) => void;
  /** Result: TV(x). */
  variation: (x: Float64Array, grid: TvGrid) => void;
  /** Results: ⟨∇*y, centre⟩, ‖∇*y‖², and the square of the least radius that holds y. */
  dualSums: (y: Float64Array, centre: Float64Array, grid: TvGrid) => void;
}

/** Entry j of a row of ∇*y. */
function pullAt(y: Float64Array, row: number, j: number, { rows, width, step }: TvGrid): number {
  const down = row * width + j;
  const along = down + rows * width;
  const vertical = (row > 0 ? y[down - width] : 0) - (row + 1 < rows ? y[down] : 0);
  return vertical + ((j >= step ? y[along - step] : 0) - (j + step < width ? y[along] : 0));
}

const plain: TvKernels = {
  sweep(x, y, centre, grid, { radius, tau, share, theta, sigma }) {
    const { rows, width, step, isotropic, work } = grid;
    const lineOf = (row: number): number => SUMS + (1 + (row & 1)) * (width + step);
    let [moves, pulls, changes, slopes] = [0, 0, 0, 0];
    for (let row = 0; row <= rows; row++) {
      const [line, below] = [lineOf(row - 1), lineOf(Math.min(row, rows - 1))];
      for (let j = 0, i = row * width; row < rows && j < width; j++, i++) {
        const pull = pullAt(y, row, j, grid);
        const moved = x[i] - tau * pull;
        const next = moved + share * (centre[i] - moved);
        work[below + j] = next + theta * (next - x[i]);
        moves += (next - x[i]) ** 2;
        pulls += pull * pull;
        x[i] = next;
      }
      for (let j = 0, i = (row - 1) * width; row > 0 && j < width; j++, i++) {
        const down = work[below + j] - work[line + j];
        const along = j + step < width ? work[line + j + step] - work[line + j] : 0;
        let u = y[i] + sigma * down;
        let v = y[i + x.length] + sigma * along;
        const norm = isotropic ? Math.sqrt(u * u + v * v) : 0;
        u = norm > radius ? u * (radius / norm) : Math.min(Math.max(u, -radius), radius);
        v = norm > radius ? v * (radius / norm) : Math.min(Math.max(v, -radius), radius);
        changes += (u - y[i]) ** 2 + (v - y[i + x.length]) ** 2;
        slopes += down * down + along * along;
        y[i] = u;
        y[i + x.length] = v;
      }
    }
    work.set([moves, pulls, changes, slopes]);
  },
  variation(x, { width, step, isotropic, work }) {
    let sum = 0;
    for (let i = 0; i < x.length; i++) {
      const u = i + width < x.length ? x[i + width] - x[i] : 0;
      const v = (i % width) + step < width ? x[i + step] - x[i] : 0;
      sum += isotropic ? Math.sqrt(u * u + v * v) : Math.abs(u) + Math.abs(v);
    }
    work[0] = sum;
  },
  dualSums(y, centre, grid) {
    let [product, pulls, largest] = [0, 0, 0];
    for (let row = 0, i = 0; row < grid.rows; row++) {
      for (let j = 0; j < grid.width; j++, i++) {
        const pull = pullAt(y, row, j, grid);
        const u = y[i] ** 2;
        const v = y[i + centre.length] ** 2;
        product += pull * centre[i];
        pulls += pull * pull;
        largest = Math.max(largest, grid.isotropic ? u + v : Math.max(u, v));
      }
    }
    grid.work.set([product, pulls, largest]);
  },
};

/** The same sweep, to the bit, by a crew. */
function sweepInBands(wasm: WasmFunctions, crew: Crew, { works, sums }: Bands): TvKernels['sweep'] {
  return (x, y, centre, { rows, width, step, isotropic, work }, { radius, tau, share, theta, sigma }) => {
    const shape = [rows, width, step, Number(isotropic)];
    const tally = [sums.byteOffset, SUMS * sums.BYTES_PER_ELEMENT];
    const lastRows: number[] = [];
    crew.split(rows, works.length, (first, end, band) => {
      const arrays = [x, y, centre, works[band]].map((array) => array.byteOffset);
      wasm.sweep(...arrays, ...shape, radius, tau, share, theta, sigma, ...tally, first, end);
      lastRows[band] = end - 1;
    });
    for (let band = 0; band + 1 < works.length; band++) {
      const arrays = [y, works[band], works[band + 1]].map((array) => array.byteOffset);
      wasm.seam(...arrays, ...shape, radius, sigma, ...tally, lastRows[band]);
    }
    work.fill(0, 0, SUMS);
    for (let i = 0; i < sums.length; i++) {
      work[i % SUMS] += sums[i];
      sums[i] = 0;
    }
  };
}

export const tvKernels: KernelSet<TvKernels> = {
  plain,
  binary,
  bind(wasm, holds, crew) {
    /** Calls a kernel, or says that an array is out of its reach. */
    const ran = (
      name: keyof TvKernels,
      arrays: Float64Array[],
      grid: TvGrid,
      ...scalars: number[]
    ): boolean => {
      const { rows, width, step, isotropic, work } = grid;
      if (!arrays.every(holds) || !holds(work)) return false;
      work.fill(0, 0, SUMS);
      wasm[name](
        ...arrays.map((array) => array.byteOffset),
        work.byteOffset,
        rows,
        width,
        step,
        Number(isotropic),
        ...scalars,
      );
      return true;
    };
    return {
      sweep(x, y, centre, grid, steps) {
        const { radius, tau, share, theta, sigma } = steps;
        const { bands, work, rows } = grid;
        if (crew && bands && [x, y, centre, bands.sums, ...bands.works].every(holds))
          sweepInBands(wasm, crew, bands)(x, y, centre, grid, steps);
        else if (
          !ran('sweep', [x, y, centre], grid, radius, tau, share, theta, sigma, work.byteOffset, 0, 0, rows)
        )
          plain.sweep(x, y, centre, grid, steps);
      },
      variation(x, grid) {
        if (!ran('variation', [x], grid)) plain.variation(x, grid);
      },
      dualSums(y, centre, grid) {
        if (!ran('dualSums', [y, centre], grid)) plain.dualSums(y, centre, grid);
      },
    };
  },
};
