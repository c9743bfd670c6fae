// Chambolle and Pock's iteration on (w/2)‖x − c‖² + λ TV(x) as one pass over the image. It works in place, so
// `last`, the pull and the scratch of the state are never touched, and take up no memory.
import type { Stage } from '../../../core/contracts/algorithm.js';
import type { Term } from '../../../core/contracts/term.js';
import { stage } from '../../../core/stage.js';
import { tvGrid, tvKernels } from '../../../kernels/tv-sweep.js';
import { recordResiduals, type HybridGradientState } from './steps.js';

/** λ, if the term is λ‖·‖₁. Being symmetric, it has one threshold for all entries. */
function uniformThreshold({ properties, slice }: Term): number | undefined {
  const form = properties?.symmetric ? slice?.(0, 1).elasticNet : undefined;
  return form?.ridges[0] === 0 ? form.thresholds[0] : undefined;
}

/** The fused iteration, if the problem is the TV denoising of a real image, colour by colour. */
export function tvSweep({
  context,
  form: { regularizer, terms },
}: HybridGradientState): Stage<HybridGradientState> | undefined {
  const { hessian, centre } = regularizer;
  if (terms.length !== 1 || !hessian || hessian.operator || !centre) return undefined;
  const [{ fn, operator }] = terms;
  const { shape, channels, complex } = operator.domain;
  if (operator.properties?.gradient !== 'edge' || complex || shape.length !== (channels ? 3 : 2))
    return undefined;
  const radius = fn.pointwiseNorm?.weight ?? uniformThreshold(fn);
  if (radius === undefined) return undefined;

  const grid = tvGrid(context.workspace, shape, fn.pointwiseNorm !== undefined);
  const kernels = context.workspace.load(tvKernels);
  return stage((state) => {
    const { tau, theta, balance, measured } = state;
    const { x, y } = state.slots.current;
    const sigma = balance.penalty / theta;
    const share = (tau * hessian.weight) / (1 + tau * hessian.weight);
    kernels.sweep(x, y, centre, grid, { radius, tau, share, theta, sigma });
    context.count('operator', 1);
    context.count('adjoint', 1);
    context.count('prox', 2);

    // The pull is that of the y before the step. It is only the scale of a residual.
    const [moves, pulls, changes, slopes] = grid.work;
    measured.pull = Math.sqrt(pulls);
    measured.mismatch = Math.sqrt(changes) / sigma;
    measured.image = Math.sqrt(slopes);
    recordResiduals(state, Math.sqrt(moves), tau);
    if (state.convexity > 0) balance.penalty = sigma;
    else balance.retune();
  });
}
