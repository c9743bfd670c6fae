import type {
  AlgorithmState,
  DualCertificate,
  Estimate,
  Setting,
} from '../../../core/contracts/algorithm.js';
import type { Context } from '../../../core/contracts/context.js';
import type { CompositeModel } from '../../../core/contracts/problem.js';
import type { ElasticNetForm, Term } from '../../../core/contracts/term.js';
import { unsuitable } from '../../../core/needs.js';
import { builtIn } from '../../../core/spec.js';
import type { ColumnMatrix, CoordinateSweep } from '../../../kernels/column-matrix.js';

/** The state of coordinate methods for loss(Ax) + g(x) with a stored matrix and a separable g. */
export class CoordinateState implements AlgorithmState {
  readonly matrix: ColumnMatrix;
  readonly loss: Term;
  readonly regularizer: Term;
  /** The loss is ½‖z − b‖² times a weight, and so is its own quadratic model. */
  readonly quadratic: boolean;
  /** 0 … n − 1 */
  readonly allColumns: Int32Array;
  /** ‖aⱼ‖ */
  readonly norms: Float64Array;
  readonly residual: { size: number; scale: number };
  /** x, Ax and ∇loss(Ax). */
  readonly slots: { x: Float64Array; image: Float64Array; slope: Float64Array };
  /** The quadratic model on the chosen coordinates, which the sweeps minimise. Each iteration makes it anew. */
  readonly model: CoordinateSweep;
  /** The largest h·δ² of the last sweep, and the value below which the model counts as solved. */
  readonly inner = { change: 0, target: 0, work: 0 };
  /** Scratch: a move of the chosen coordinates, and its image. */
  readonly move: { x: Float64Array; image: Float64Array };

  constructor(
    readonly context: Context,
    readonly setting: Setting,
  ) {
    const { smooth, regularizer } = setting.model as CompositeModel;
    if (!smooth?.composed?.operator.matrix)
      throw unsuitable(context, 'a smooth term loss(Ax) with a real dense or sparse A');
    const { allocate, workspace } = context;
    this.matrix = smooth.composed.operator.matrix;
    this.loss = smooth.composed.outer;
    this.regularizer = regularizer ?? context.term(builtIn('zero'));
    this.quadratic = this.loss.hessian !== undefined;
    const { rows, columns } = this.matrix;
    this.allColumns = workspace.allocateIndices(columns, { zeroed: false });
    this.norms = allocate(columns);
    for (let j = 0; j < columns; j++) this.allColumns[j] = j;
    this.matrix.squaredNorms(this.norms, this.allColumns);
    for (let j = 0; j < columns; j++) this.norms[j] = Math.sqrt(this.norms[j]);

    const scratch = (length: number): Float64Array => workspace.allocate(length, { zeroed: false });
    this.model = {
      indices: this.allColumns,
      x: scratch(columns),
      slope: scratch(rows),
      curvatures: scratch(columns),
      thresholds: scratch(columns),
      ridges: scratch(columns),
      nonnegative: this.regularizer.elasticNet?.nonnegative ?? false,
      rowWeights: this.loss.hessian?.weight === 1 ? undefined : scratch(rows),
    };
    this.move = { x: scratch(columns), image: scratch(rows) };
    this.slots = context.slots({ x: allocate(columns), image: allocate(rows), slope: allocate(rows) });
    this.loss.gradient!(this.slots.slope, this.slots.image);
    this.residual = context.slots({ size: 0, scale: context.vector.norm(this.slots.slope) });
    if (setting.start.x) {
      context.vector.clamp(this.slots.x, setting.start.x, this.model.nonnegative ? 0 : -Infinity, Infinity);
      this.refresh();
    }
  }

  /** Recomputes Ax and the loss's gradient from x, which also ends any drift. */
  refresh(): void {
    const { x, image, slope } = this.slots;
    this.matrix.multiply(image, x);
    this.loss.gradient!(slope, image);
  }

  estimate(): Estimate {
    return { x: this.slots.x };
  }
}

/** The same with the full gradient, from which the working set is chosen, and the columns not yet screened out. */
export class WorkingSetState extends CoordinateState {
  readonly checkEveryIteration = true;
  readonly penalty: ElasticNetForm;
  /**
   * A column's gradient is left stale while it provably stays below its threshold. `travelled` sums how far the
   * loss's gradient has moved, and `seenAt` is that sum when each column was last computed.
   */
  readonly survey: Record<'gradient' | 'seenAt', Float64Array> &
    Record<'aliveCount' | 'worst' | 'travelled', number> & { alive: Int32Array };
  /** The loss's gradient before this iteration. */
  readonly lastSlope: Float64Array;

  constructor(context: Context, setting: Setting) {
    super(context, setting);
    const { columns } = this.matrix;
    this.penalty = this.regularizer.elasticNet!;
    this.survey = context.slots({
      gradient: context.allocate(columns),
      seenAt: context.allocate(columns),
      travelled: 0,
      alive: context.workspace.allocateIndices(columns),
      aliveCount: columns,
      worst: 0,
    });
    this.lastSlope = context.allocate(this.matrix.rows);
    this.survey.alive.set(this.allColumns);
    this.matrix.multiplyTransposed(this.survey.gradient, this.slots.slope);
  }

  override estimate(): Estimate {
    return {
      x: this.slots.x,
      products: { image: this.slots.image, lossGradient: this.slots.slope, slope: this.survey.gradient },
    };
  }

  /**
   * Gap-safe screening (Fercoq, Gramfort and Salmon, "Mind the Duality Gap"): the dual optimum lies within
   * √(2L·gap) of the certificate's point, so a column that stays below its threshold there is zero for good.
   * The problem without such columns has the same optimum, so their slopes count as 0 from then on.
   */
  certified({ slope, gap }: DualCertificate): void {
    const { survey, norms } = this;
    const { alive, gradient, seenAt, travelled } = survey;
    const { thresholds, nonnegative } = this.penalty;
    const { x } = this.slots;
    const radius = Math.sqrt(2 * (this.loss.lipschitz?.() ?? Infinity) * gap);
    let kept = 0;
    for (let k = 0; k < survey.aliveCount; k++) {
      const j = alive[k];
      if (
        x[j] === 0 &&
        (nonnegative ? slope[j] : Math.abs(slope[j])) + (radius + travelled - seenAt[j]) * norms[j] <
          thresholds[j]
      )
        gradient[j] = 0;
      else alive[kept++] = j;
    }
    survey.aliveCount = kept;
  }
}
