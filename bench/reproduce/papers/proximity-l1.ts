import type { Spec } from '../../../core/contracts/plugin.js';
import type { Random } from '../../../core/contracts/services.js';
import { basisPursuit, type OperatorInput } from '../../../index.js';
import { applied, partialDct, relativeError, seededRandom, sparseSignal, withNoise } from '../instances.js';
import type { Paper, Row } from '../paper.js';
import { figuresRow, l1Norm, meansOver, spanning, stepsOf, withinError } from '../recovery.js';

const LENGTH = 2 ** 13;
/** For signals that span 1, 3 and 5 decades: the noise, and the j of the dual method's β = ‖b‖₁/(m·2ʲ). */
const DECADES = [1, 3, 5];
const NOISE = [0.05, 1, 5];
const HALVINGS = { clean: [1, 3, 6], noisy: [1, 3, 3] };

export interface Instance {
  readonly data: { readonly A: OperatorInput; readonly b: Float64Array; readonly sigma: number };
  readonly truth: Float64Array;
}

function instanceOf(random: Random, rows: number, spikes: number, decades: number, noise = 0): Instance {
  const A = partialDct(random, rows, LENGTH);
  const truth = sparseSignal(random, LENGTH, Math.round(spikes), spanning(decades));
  return {
    data: { A, b: withNoise(random, applied(A, truth), noise), sigma: Math.sqrt(rows) * noise },
    truth,
  };
}

export interface Figures {
  readonly steps: number[];
  readonly errors: number[];
  readonly normErrors: number[];
  readonly dualSteps: number[];
}

/** Means for each dynamic range, with one row in `sampling` measured. */
export function measure(sampling: number, setting: 'clean' | 'noisy', trials: number): Figures {
  const stop = { use: 'relative-change', tolerance: setting === 'clean' ? 1e-15 : 1e-5 };
  const ranges = DECADES.map((decades, i) =>
    meansOver(trials, (random) => {
      const rows = LENGTH / sampling;
      const noise = setting === 'clean' ? 0 : NOISE[i];
      const { data, truth } = instanceOf(random, rows, 0.08 * rows, decades, noise);
      const beta = l1Norm(data.b) / (rows * 2 ** HALVINGS[setting][i]);
      const [own, dual] = [
        { use: 'proximity-l1', raises: 'paper' },
        { use: 'dual-adm', beta },
      ].map((algorithm) => basisPursuit(data, { algorithm, stop, maxIterations: 3000 }).solveSync());
      const normError = Math.abs(l1Norm(own.x) / l1Norm(truth) - 1);
      return [stepsOf(own), relativeError(own.x, truth), normError, stepsOf(dual)];
    }),
  );
  const [steps, errors, normErrors, dualSteps] = [0, 1, 2, 3].map((i) => ranges.map((means) => means[i]));
  return { steps, errors, normErrors, dualSteps };
}

/** The steps to an error of 1e-12 on half of the rows and five decades, with six raises or with a fixed α. */
export function stepsOnWideRange(alpha?: number, maxIterations = 4000): number {
  const { data, truth } = instanceOf(seededRandom(1), LENGTH / 2, 0.05 * LENGTH, 5);
  const algorithm: Spec = { use: 'proximity-l1', alpha, raises: alpha === undefined ? 6 : 0 };
  return stepsOf(
    basisPursuit(data, { algorithm, stop: withinError(truth, 1e-12), maxIterations }).solveSync(),
  );
}

const LABELS = { steps: 'steps', errors: 'ℓ2 error', normErrors: 'ℓ1 error', dualSteps: 'DADM steps' };

function compare(sampling: number, setting: 'clean' | 'noisy', paper: Partial<Figures>): Row[] {
  const ours = measure(sampling, setting, setting === 'clean' ? 3 : 10);
  return (Object.keys(paper) as (keyof Figures)[]).map((key) => {
    const claim = `${setting === 'clean' ? 'Noise-free' : 'Noisy'}, m = n/${sampling}: ${LABELS[key]}`;
    return figuresRow(claim, paper[key]!, ours[key], key === 'errors' && setting === 'clean' ? 3 : 1.3);
  });
}

export default {
  authors: 'Chen, Shen, Suter and Xu',
  title: 'A fast and accurate algorithm for ℓ1 minimization problems in compressive sampling',
  run: () => [
    ...compare(4, 'clean', {
      steps: [387, 394, 397],
      errors: [5e-15, 6.2e-15, 4.7e-15],
      dualSteps: [391, 388, 665],
    }),
    ...compare(8, 'clean', { steps: [776, 758, 727], dualSteps: [803, 791, 1129] }),
    ...compare(4, 'noisy', {
      steps: [82, 99, 101],
      errors: [6.06e-2, 1.9e-2, 1.13e-3],
      normErrors: [6.3e-3, 1.8e-3, 1e-4],
      dualSteps: [75, 71, 199],
    }),
    figuresRow('m = n/2, θ = 5, six raises: steps to an error of 1e-12', [200], [stepsOnWideRange()]),
  ],
} satisfies Paper;
