import { splitInto } from '../../../core/arrays.js';
import type { Estimate, Setting } from '../../../core/contracts/algorithm.js';
import type { Context } from '../../../core/contracts/context.js';
import type { Spec } from '../../../core/contracts/plugin.js';
import type { Communicator } from '../../../core/contracts/services.js';
import type { Block } from '../../../core/contracts/solvers.js';
import { unsuitable } from '../../../core/needs.js';
import { alone, COMMUNICATOR } from '../../../core/services.js';
import { ownBlocks, type BlockForm } from '../../forms/block-form.js';
import { columnBlocks } from '../../forms/column-blocks.js';
import type { Partition } from '../../../core/partition.js';
import { aimAt, attractor, balancingPenalty, withScratch, type Sample } from '../../forms/scale.js';
import { twoBlocks } from '../../forms/two-blocks.js';
import { Balance, defaultPenalty, type Penalty, type Travellers } from '../balance.js';
import type { FixedPointState } from '../fixed-point.js';

/** The blocks xᵢ, their images Aᵢxᵢ, the residual Σ Aᵢxᵢ − rhs and the multiplier y, in one flat array. */
export class BlockPoint {
  readonly flat: Float64Array;
  readonly #views: Float64Array[];
  readonly #parts: Float64Array[];
  readonly #images: Float64Array[];

  constructor(context: Context, { blocks, rhs }: BlockForm) {
    const sizes = blocks.map(({ operator }) => operator.domain.size);
    const lengths = [
      sizes.reduce((total, size) => total + size, 0),
      blocks.length * rhs.length,
      rhs.length,
      rhs.length,
    ];
    this.flat = context.allocate(lengths.reduce((total, length) => total + length));
    this.#views = splitInto(this.flat, lengths);
    this.#parts = splitInto(this.x, sizes);
    this.#images = splitInto(
      this.#views[1],
      sizes.map(() => rhs.length),
    );
  }

  get x(): Float64Array {
    return this.#views[0];
  }

  get residual(): Float64Array {
    return this.#views[2];
  }

  get y(): Float64Array {
    return this.#views[3];
  }

  get parts(): Float64Array[] {
    return this.#parts;
  }

  get images(): Float64Array[] {
    return this.#images;
  }
}

/** The squares of: the blocks' moves as dual residuals, their images, and their moves in their steps' own metrics. */
export const [MOVES, IMAGES, ENERGY] = [0, 1, 2];

/** The state of an ADMM or a parallel splitting. The multiplier's sign is that of L = Σ fᵢ + ⟨y, Σ Aᵢxᵢ − rhs⟩. */
export class BlockState implements FixedPointState<BlockPoint> {
  readonly blocks: readonly Block[];
  /** Where this worker's blocks stand among all. */
  readonly share: { readonly first: number; readonly total: number };
  readonly slots: { current: BlockPoint; last: BlockPoint };
  /** Sums over the workers that hold other blocks, and over those that hold other rows of the constraint. */
  readonly communicator: Communicator;
  readonly rowCommunicator: Communicator;
  readonly rhsSize: number;
  readonly #message: Float64Array | undefined;
  readonly balance: Balance;
  /** The multiplier that the next block will see; in a Gauss-Seidel sweep, y + β·(the residual so far). */
  readonly pull: Float64Array;
  /** The newest value of each block, for a coupling's gradient. */
  readonly newest: Float64Array[] = [];
  /** Sums over the blocks of this iteration, indexed by the constants above. */
  readonly measured = new Float64Array(3);
  /** A point to report in place of the iterate, such as a running mean. */
  answer: { readonly x: Float64Array; readonly y: Float64Array } | undefined;

  constructor(
    readonly context: Context,
    readonly setting: Setting,
    readonly form: BlockForm,
    penalty: Penalty,
  ) {
    this.blocks = form.blocks;
    this.share = form.share ?? { first: 0, total: form.blocks.length };
    this.communicator = form.share ? context.service(COMMUNICATOR) : alone;
    this.rowCommunicator = form.byRows ? context.service(COMMUNICATOR) : alone;
    this.rhsSize = context.vector.norm(form.rhs);
    this.#message =
      this.communicator.size > 1 ? context.allocate(form.rhs.length + this.measured.length) : undefined;
    this.slots = context.slots({
      current: new BlockPoint(context, form),
      last: new BlockPoint(context, form),
    });
    this.pull = context.allocate(form.rhs.length);
    const { current } = this.slots;
    form.place(setting.start, current.x, current.y);
    if (setting.start.x)
      this.blocks.forEach(({ operator }, i) => operator.apply(current.images[i], current.parts[i]));
    this.updateResidual();
    const travellers: Travellers = {
      primal: () => this.slots.current.x,
      dual: () => this.slots.current.y,
      travelled: (x, y) => this.#travelled(x, y),
      typical:
        form.byRows?.typical ??
        (() => withScratch(context, (scratch) => context.vector.norm(this.#target(scratch)))),
    };
    this.balance = new Balance(
      context,
      setting,
      penalty,
      form.byRows?.penalty ?? (() => this.#suggestPenalty()),
      travellers,
      this.blocks,
    );
    context.note('penalty', this.penalty);
  }

  get residual(): { size: number; scale: number } {
    return this.balance.residual;
  }

  get penalty(): number {
    return this.balance.penalty;
  }

  estimate(): Estimate {
    const { x, y } = this.answer ?? this.slots.current;
    return this.form.report(x, y);
  }

  /** Recomputes the residual of `current`. The sums in `measured` travel in the same message, and become totals. */
  updateResidual(): void {
    const { residual, images } = this.slots.current;
    const { combine } = this.context.vector;
    const message = this.#message;
    const sum = message ? message.subarray(0, residual.length) : residual;
    if (images.length > 1) combine(sum, 1, images[0], 1, images[1]);
    else if (images.length > 0) sum.set(images[0]);
    else sum.fill(0);
    for (let i = 2; i < images.length; i++) combine(sum, 1, sum, 1, images[i]);
    if (message) {
      message.set(this.measured, residual.length);
      this.communicator.sum(message);
      this.measured.set(message.subarray(residual.length));
    }
    if (message || this.rhsSize > 0) combine(residual, 1, sum, -1, this.form.rhs);
  }

  squaredDistanceFrom(flat: Float64Array): number {
    const { x, y } = this.slots.current;
    const [primal, dual] = this.#travelled(flat.subarray(0, x.length), flat.subarray(flat.length - y.length));
    return this.penalty * primal + dual / this.penalty;
  }

  /** Σ ‖Aᵢ‖²‖xᵢ − fromᵢ‖², and ‖y − from‖², over all workers. */
  #travelled(x: Float64Array, y: Float64Array): Float64Array {
    const { current } = this.slots;
    const { vector, norm } = this.context;
    const squares = Float64Array.of(0, vector.squaredDistance(current.y, y));
    splitInto(
      x,
      current.parts.map((part) => part.length),
    ).forEach((from, i) => {
      // Where the rows are split, each operator only copies its block, as often as its sizes say.
      const weight = this.form.byRows ? y.length / from.length : norm(this.blocks[i].operator) ** 2;
      squares[0] += weight * vector.squaredDistance(current.parts[i], from);
    });
    this.communicator.sum(squares.subarray(0, 1));
    this.rowCommunicator.sum(squares);
    return squares;
  }

  /** A vector of the constraint that has the data's size: rhs, or where the blocks' own data draw their images. */
  #target(context: Context): Float64Array {
    const { vector, allocate } = context;
    if (this.rhsSize > 0) return this.form.rhs;
    const [target, image] = [0, 1].map(() => allocate(this.pull.length));
    for (const { fn, operator } of this.blocks) {
      const point = allocate(operator.domain.size);
      if (!attractor(point, fn, context)) continue;
      operator.apply(image, point);
      vector.combine(target, 1, target, 1, image);
    }
    this.communicator.sum(target);
    return target;
  }

  #suggestPenalty(): number {
    return withScratch(this.context, (context) => {
      const { vector, allocate } = context;
      const image = allocate(this.pull.length);
      const candidates = [this.#target(context), this.slots.current.residual];
      const target =
        candidates.find((candidate) => vector.maxAbs(candidate) > 0) ?? allocate(image.length).fill(1);
      const reached = allocate(image.length);
      const samplesAt = (aim: Float64Array): Sample[] =>
        this.blocks.map(({ fn, operator }, i) => {
          const at = allocate(operator.domain.size);
          aimAt(at, aim, operator, context);
          operator.apply(image, at);
          if (this.share.first + i === 0) reached.set(image);
          return { fn, at, squaredSize: vector.dot(image, image) };
        });
      return balancingPenalty(samplesAt(target), context, this.communicator, () => {
        // Where a set holds the data, the target is 0 on the rows of the penalties. The first block's image is not.
        this.communicator.sum(reached);
        return balancingPenalty(samplesAt(reached), context, this.communicator);
      });
    });
  }
}

export interface BlockStateOptions {
  readonly penalty?: Penalty;
  readonly partition?: Partition;
}

/** How a method wants a composite problem: in two blocks that it solves exactly, or in this many pieces by columns. */
export type Splitting = 'exact' | number;

export function blockFormOf(
  context: Context,
  { model, variants }: Setting,
  splitting: Splitting,
  partition?: Partition,
): BlockForm {
  if (model.form === 'inclusion') throw unsuitable(context, 'a problem with an objective, not an inclusion');
  if (model.form === 'blocks') {
    if (partition !== undefined)
      throw context.invalid('partition splits a composite problem, and this one already has blocks.');
    return ownBlocks(model, context);
  }
  if (splitting === 'exact' && !variants?.includes('linearization')) return twoBlocks(model, context);
  return columnBlocks(model, context, partition, splitting === 'exact' ? 1 : splitting);
}

/** All workers must choose alike, so this goes by the whole model and not by the local blocks. */
export function defaultPenaltyOf({ model }: Setting, adaptive: string): Spec {
  if (model.form === 'blocks')
    return defaultPenalty(
      model.blocks.map(({ fn }) => fn),
      adaptive,
    );
  return defaultPenalty(
    model.form === 'composite'
      ? [model.smooth, model.regularizer, ...model.composite.map(({ fn }) => fn)]
      : [],
    adaptive,
  );
}

/** The `state` of an algorithm on blocks without a coupling. */
export function blockState(
  splitting: Splitting,
): (
  context: Context,
  setting: Setting,
  options: BlockStateOptions,
  reform?: (form: BlockForm) => BlockForm,
) => BlockState {
  return (context, setting, { penalty, partition }, reform = (form) => form) => {
    const form = reform(blockFormOf(context, setting, splitting, partition));
    if (form.coupling) throw unsuitable(context, 'blocks without a coupling');
    const exact = splitting === 'exact' && !setting.variants?.includes('linearization');
    return new BlockState(
      context,
      setting,
      form,
      penalty ?? defaultPenaltyOf(setting, exact ? 'residual-balancing' : 'adaptive-primal-dual'),
    );
  };
}
