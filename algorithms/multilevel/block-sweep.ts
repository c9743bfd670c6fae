import { nameOf } from '../../core/context/adopt.js';
import type { Setting, Stage } from '../../core/contracts/algorithm.js';
import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import type { Smooth, Term } from '../../core/contracts/term.js';
import { unsuitable } from '../../core/needs.js';
import { stage } from '../../core/stage.js';
import { SweepState } from './state.js';

interface UnitaryBlock {
  readonly operator: Operator;
  /** 1/(Lc), for Aⱼ*Aⱼ = c·I and the loss's curvature L. */
  readonly step: number;
  readonly prox: NonNullable<Term['prox']>;
  readonly x: Float64Array;
  /** Aⱼxⱼ */
  readonly image: Float64Array;
  /** Scratch of the size of xⱼ. */
  readonly next: Float64Array;
}

/** The prox of g on the values start … end − 1 of the variable. */
function proxOfRange(g: Term, start: number, end: number, width: number): UnitaryBlock['prox'] {
  const prox = g.slice?.(start / width, end / width).prox;
  if (prox) return prox;
  const entry = new Float64Array(width);
  return (out, x, step) => {
    for (let i = 0; i < x.length; i += width) {
      for (let part = 0; part < width; part++) entry[part] = x[i + part];
      g.entryProx!(entry, step, (start + i) / width);
      out.set(entry, i);
    }
  };
}

/** The state of block descent on loss(Σ Aⱼxⱼ) + g(x), where each Aⱼ has orthogonal columns of one length. */
export class UnitaryBlockState extends SweepState {
  readonly loss: Smooth;
  readonly blocks: readonly UnitaryBlock[];
  /** The size of Ax. */
  readonly rows: number;

  constructor(context: Context, setting: Setting) {
    super(context, setting);
    const { operator: whole, outer } = this.smooth.composed ?? {};
    const curvature = outer?.lipschitz?.();
    if (!whole || !curvature) throw unsuitable(context, 'a smooth term loss(Ax) that is not constant');
    this.loss = outer as Smooth;
    this.rows = whole.range.size;
    let end = 0;
    this.blocks = (whole.parts ?? [whole]).map((operator, index) => {
      const gram = operator.properties?.orthogonalColumns;
      if (!gram) {
        throw unsuitable(
          context,
          `A to be an hstack of blocks with orthogonal columns of one length, and block ${index} ('${nameOf(operator)}') does not declare them`,
        );
      }
      const start = end;
      end += operator.domain.size;
      const x = this.x.subarray(start, end);
      const { image } = context.slots({ image: context.allocate(this.rows) });
      if (setting.start.x) context.uncounted(() => operator.apply(image, x));
      const prox = proxOfRange(this.regularizer, start, end, whole.domain.complex ? 2 : 1);
      return {
        operator,
        step: 1 / (curvature * gram),
        prox,
        x,
        image,
        next: this.gradient.subarray(start, end),
      };
    });
  }
}

/** One proximal gradient step in each block in turn, which for least squares minimises over that block. */
export function sweepUnitaryBlocks(state: UnitaryBlockState): Stage<UnitaryBlockState> {
  const { context, blocks, loss, rows } = state;
  const { vector } = context;
  const [sum, slope] = [context.allocate(rows), context.allocate(rows)];
  const lipschitz = blocks.reduce((total, { step }) => total + 1 / step, 0);

  const sweep = (): number => {
    // Adding the images anew keeps rounding from building up.
    sum.fill(0);
    for (const { image } of blocks) vector.combine(sum, 1, sum, 1, image);
    let moved = 0;
    for (const { operator, step, prox, x, image, next } of blocks) {
      loss.gradient(slope, sum);
      operator.adjoint(next, slope);
      vector.combine(next, 1, x, -step, next);
      prox(next, next, step);
      moved += vector.squaredDistance(next, x);
      x.set(next);
      vector.combine(sum, 1, sum, -1, image);
      operator.apply(image, x);
      vector.combine(sum, 1, sum, 1, image);
    }
    return lipschitz * Math.sqrt(moved);
  };
  return stage(() => state.record(context.uncounted(sweep)));
}
