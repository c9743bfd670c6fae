import type { Context } from '../contracts/context.js';
import type { Operator } from '../contracts/operator.js';
import type { ElasticNetForm } from '../contracts/term.js';

/** A column's slope counts as zero below this fraction of ‖aⱼ‖‖u‖, the size of its rounding error. */
const ROUNDING = 2e-15;
/** A slope that cannot be brought below this fraction spoils the bound. */
const ACCEPTABLE = 1e-11;

/** The unpenalised coordinates of a penalty. */
export function freeCoordinates({ thresholds, ridges }: ElasticNetForm): Int32Array {
  const free = [];
  for (let j = 0; j < thresholds.length; j++) if (thresholds[j] === 0 && ridges[j] === 0) free.push(j);
  return Int32Array.from(free);
}

interface Columns {
  dot(out: Float64Array, indices: Int32Array, y: Float64Array): void;
  combine(out: Float64Array, indices: Int32Array, coefficients: Float64Array): void;
}

function columnsOf(operator: Operator, { allocate }: Context): Columns {
  const { matrix } = operator;
  if (matrix) {
    return {
      dot: (out, indices, y) => matrix.dotColumns(out, indices, y),
      combine: (out, indices, coefficients) => matrix.addColumns(out.fill(0), indices, coefficients),
    };
  }
  const full = allocate(operator.domain.size);
  return {
    dot(out, indices, y) {
      operator.adjoint(full, y);
      indices.forEach((j, k) => (out[k] = full[j]));
    },
    combine(out, indices, coefficients) {
      full.fill(0);
      indices.forEach((j, k) => (full[j] = coefficients[k]));
      operator.apply(out, full);
    },
  };
}

/**
 * A dual point must have slope 0 on the unpenalised columns (an intercept, a zero weight), which no scaling
 * can bring about. This moves it there by the least change in the metric of the loss's curvature D:
 * u ← u − D·S·z with SᵀDS·z = slope on those columns S, solved by conjugate gradients.
 */
export class FreeColumns {
  readonly #columns: Columns;
  readonly #norms: Float64Array;
  readonly #chosen: Int32Array;
  readonly #scratch: Record<'residual' | 'direction' | 'product' | 'squares' | 'image', Float64Array>;

  constructor(
    readonly context: Context,
    operator: Operator,
    readonly free: Int32Array,
    readonly nonnegative: boolean,
  ) {
    const { allocate, workspace } = context;
    const [residual, direction, product, squares] = [0, 1, 2, 3].map(() => allocate(free.length));
    this.#scratch = { residual, direction, product, squares, image: allocate(operator.range.size) };
    this.#columns = columnsOf(operator, context);
    this.#chosen = workspace.allocateIndices(free.length);
    this.#norms = allocate(operator.domain.size);
    free.forEach((j, k) => {
      this.#columns.combine(this.#scratch.image, free.subarray(k, k + 1), direction.fill(1, 0, 1));
      this.#norms[j] = context.vector.norm(this.#scratch.image);
    });
  }

  /**
   * Repairs `dual` in place; `refresh` recomputes `slope` from it. Leaves exact zeros in the slope of the
   * unpenalised columns, and returns what that rounding may cost the bound, or Infinity on failure.
   */
  repair(
    dual: Float64Array,
    slope: Float64Array,
    x: Float64Array,
    curvature: Float64Array | undefined,
    refresh: () => void,
  ): number {
    const size = this.context.vector.norm(dual);
    // A coordinate held at its bound 0 may keep a positive slope.
    const binds = (j: number): boolean =>
      !this.nonnegative || x[j] > 0 || slope[j] <= ROUNDING * this.#norms[j] * size;
    const within = (fraction: number): boolean =>
      this.free.every((j) => !binds(j) || Math.abs(slope[j]) <= fraction * this.#norms[j] * size);
    for (let round = 0; round < 3 && !within(round === 0 ? ROUNDING : ACCEPTABLE); round++) {
      let count = 0;
      for (const j of this.free) if (binds(j) && this.#norms[j] > 0) this.#chosen[count++] = j;
      this.#project(dual, slope, this.#chosen.subarray(0, count), curvature, size);
      refresh();
    }
    if (!within(ACCEPTABLE)) return Infinity;
    let cost = 0;
    for (const j of this.free) {
      if (!binds(j)) continue;
      cost += Math.abs(slope[j] * x[j]);
      slope[j] = 0;
    }
    return cost;
  }

  #project(
    dual: Float64Array,
    slope: Float64Array,
    chosen: Int32Array,
    curvature: Float64Array | undefined,
    size: number,
  ): void {
    const { vector } = this.context;
    const { residual, direction, product, squares, image } = this.#scratch;
    chosen.forEach((j, k) => {
      residual[k] = slope[j];
      squares[k] = this.#norms[j] ** 2;
      direction[k] = 0;
    });
    let last = Infinity;
    for (let step = 0; step < 10 * chosen.length + 20; step++) {
      let squared = 0;
      for (let k = 0; k < chosen.length; k++) squared += residual[k] ** 2 / squares[k];
      if (!(squared > (ROUNDING * size) ** 2 * chosen.length)) return;
      for (let k = 0; k < chosen.length; k++)
        direction[k] = residual[k] / squares[k] + (squared / last) * direction[k];
      last = squared;
      this.#columns.combine(image, chosen, direction);
      if (curvature) vector.multiply(image, image, curvature);
      this.#columns.dot(product, chosen, image);
      let bend = 0;
      for (let k = 0; k < chosen.length; k++) bend += direction[k] * product[k];
      if (!(bend > 0)) return;
      vector.combine(dual, 1, dual, -squared / bend, image);
      for (let k = 0; k < chosen.length; k++) residual[k] -= (squared / bend) * product[k];
    }
  }
}
