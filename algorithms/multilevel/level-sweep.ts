import type { Setting, Stage } from '../../core/contracts/algorithm.js';
import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Transform } from '../../core/contracts/services.js';
import type { Hessian } from '../../core/contracts/term.js';
import { unsuitable } from '../../core/needs.js';
import { entryCount, spaceText } from '../../core/space.js';
import { stage } from '../../core/stage.js';
import { TRANSFORMS } from '../../core/transforms.js';
import {
  multilevelKernels,
  planMultilevel,
  proxSweep,
  type MultilevelPlan,
} from '../../kernels/multilevel.js';
import { SweepState } from './state.js';

/** The pull is computed anew once a sweep's move is this small against all those that were added into it. */
const STALE = 1e-8;

interface Spectrum {
  readonly basis: 'fourier' | 'hadamard';
  readonly space: Space;
  readonly eigenvalues: Float64Array;
}

/** The Hessian as U* diag(eigenvalues) U. */
function spectrumOf({ weight, operator, symmetric }: Hessian, variable: Space, context: Context): Spectrum {
  // The basis belongs to the operator's own shape, which may be an image where the variable is flat.
  const space = operator?.domain ?? variable;
  const { normal, orthogonalColumns } = operator ? (operator.properties ?? {}) : { orthogonalColumns: 1 };
  const basis = orthogonalColumns ? 'hadamard' : normal?.basis;
  if (symmetric || (basis !== 'fourier' && basis !== 'hadamard')) {
    throw unsuitable(
      context,
      'a term ½‖Ax − b‖² whose A*A is diagonal in the Fourier or Hadamard basis, as for rows of those transforms or a periodic convolution',
    );
  }
  if (space.channels || space.shape.some((length) => length & (length - 1))) {
    throw unsuitable(
      context,
      `lengths that are powers of two and no colour axis, but the variable is ${spaceText(space)}`,
    );
  }
  const eigenvalues = orthogonalColumns
    ? new Float64Array(entryCount(space)).fill(orthogonalColumns)
    : normal!.eigenvalues().slice();
  context.vector.scale(eigenvalues, weight, eigenvalues);
  if (!eigenvalues.some((value) => value > 0))
    throw unsuitable(context, 'a smooth term that is not constant');
  return { basis, space, eigenvalues };
}

/** The state of coordinate descent on a quadratic that the Fourier or Hadamard basis makes diagonal. */
export class LevelState extends SweepState {
  readonly plan: MultilevelPlan;
  readonly lipschitz: number;
  /** T*·pull = −∇f(x), for the unnormalised transform T. `travel` adds up the residuals since it was computed. */
  readonly slots: { pull: Float64Array; travel: number };
  readonly #transform: Transform;

  constructor(context: Context, setting: Setting) {
    super(context, setting);
    const { basis, space, eigenvalues } = spectrumOf(this.smooth.hessian!, setting.model.space, context);
    context.note('basis', basis);
    this.#transform = context.service(TRANSFORMS)(basis, space);
    this.lipschitz = context.vector.maxAbs(eigenvalues);
    context.vector.scale(eigenvalues, 1 / eigenvalues.length, eigenvalues);
    this.plan = planMultilevel(
      context.workspace,
      { shape: space.shape, complex: space.complex, fourier: basis === 'fourier' },
      eigenvalues,
    );
    this.slots = context.slots({ pull: context.allocate(this.#transform.range.size), travel: 0 });
    context.uncounted(() => this.refresh());
  }

  /** ‖Tx‖/‖x‖ */
  get gain(): number {
    return Math.sqrt(this.slots.pull.length / this.plan.width);
  }

  /** Computes the pull from x, which ends any drift. */
  refresh(): void {
    const { pull } = this.slots;
    this.smooth.gradient(this.gradient, this.x);
    this.#transform.forward(pull, this.gradient);
    this.context.vector.scale(pull, -1 / this.gain, pull);
    this.slots.travel = 0;
  }
}

/** Minimises exactly in each coordinate in turn: in bit-reversed order for Fourier, in natural order for Hadamard. */
export function sweepLevels(state: LevelState): Stage<LevelState> {
  const { context, plan, regularizer, slots, x } = state;
  const { vector } = context;
  const { pull } = slots;
  const move = context.allocate(pull.length);
  const form = plan.complex ? regularizer.complexElasticNet : regularizer.elasticNet;
  context.note('penalty', form ? 'elastic-net' : 'entry-prox');
  const sweep = form
    ? context.workspace.load(multilevelKernels).elasticSweep(plan, { x, pull, move }, form)
    : proxSweep(plan, { x, pull, move }, regularizer.entryProx!);

  return stage(() => {
    let residual = 0;
    if (sweep()) {
      residual = (state.lipschitz * vector.norm(move)) / state.gain;
      vector.multiply(move, move, plan.weights);
      vector.combine(pull, 1, pull, -1, move);
    }
    slots.travel += residual;
    // A sweep cannot see what rounding has left in the pull.
    state.record(residual + Number.EPSILON * slots.travel);
    if (residual < STALE * slots.travel) state.refresh();
  });
}
