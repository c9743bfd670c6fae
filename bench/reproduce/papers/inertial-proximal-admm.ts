import type { Spec } from '../../../core/contracts/plugin.js';
import { affinePhaseRetrieval, DivergenceError } from '../../../index.js';
import { listed, listedSmall } from '../block-runs.js';
import { NEVER_STOP, relativeError, seededRandom, withNoise } from '../instances.js';
import { verdictOf, type Paper, type Row } from '../paper.js';
import { phaseInstance } from '../phase-instance.js';

const SUCCESS = 0.01;
const penalty = 0.3;
const capreal = (options: object = {}): Spec => ({ use: 'inertial-proximal-admm', penalty, ...options });

/** The relative error after 1000 iterations, for 4 non-zeros among 64; Infinity if the run diverges. */
function errorOf(seed: number, rows: number, algorithm: Spec, deviation = 0): number {
  const { x: truth, data: clean } = phaseInstance(seed, rows, 64, 4);
  const b = withNoise(seededRandom(0), clean.b, deviation);
  const noise = deviation > 0 ? ({ noise: 'gaussian', rho: 100 } as const) : {};
  const data = { ...clean, b, lambda: 1, kappa: 30, ...noise };
  try {
    return relativeError(
      affinePhaseRetrieval(data, { algorithm, stop: NEVER_STOP, maxIterations: 1000 }).solveSync().x,
      truth,
    );
  } catch (error) {
    if (error instanceof DivergenceError) return Infinity;
    throw error;
  }
}

const errorsOf = (rows: number, algorithm: Spec, deviation = 0): number[] =>
  [1, 2, 3].map((seed) => errorOf(seed, rows, algorithm, deviation)).sort((a, b) => a - b);

function successRow(rows: number, printed: number): Row {
  const ours = errorsOf(rows, capreal()).filter((error) => error <= SUCCESS).length;
  return {
    claim: `${rows} measurements: successes`,
    paper: `${printed}%`,
    ours: `${ours} of 3`,
    reproduces: ours === Math.round(0.03 * printed),
  };
}

function accuracyRow(): Row {
  const methods = [capreal({ relaxation: 1.5 }), capreal({ inertia: 0 }), capreal()];
  const errors = [{ use: 'jacobi-proximal-admm', penalty, tuning: false }, ...methods].map(
    (method) => errorsOf(128, method)[1],
  );
  return {
    claim: 'Median error: Jacobi / twisted / no inertia / CAPReaL',
    paper: listedSmall([4e-4, 9.6e-6, 2.9e-5, 3e-6]),
    ours: listedSmall(errors),
    reproduces: verdictOf([
      errors[0] === Math.max(...errors),
      errors[3] === Math.min(...errors),
      errors[3] < 3e-5,
    ]),
  };
}

function limitRows(): Row[] {
  const [excessive] = errorsOf(128, capreal({ inertia: 0.5 }));
  const decibels = -20 * Math.log10(errorsOf(128, capreal(), 1e-3)[1]);
  return [
    {
      claim: 'Inertia 1/2',
      paper: 'fails',
      ours: excessive === Infinity ? 'diverges' : `error ${listedSmall([excessive])}`,
      reproduces: excessive > SUCCESS,
    },
    {
      claim: 'Median SNR under Gaussian noise of 1e-3',
      paper: '68.0 dB',
      ours: `${listed([decibels], 1)} dB`,
      reproduces: Math.abs(decibels - 67.97) <= 5,
    },
  ];
}

export default {
  authors: 'Li, Chen and Sun',
  title:
    'Inertial proximal ADMM for separable multi-block convex optimizations and compressive affine phase retrieval',
  run: () => [successRow(64, 61), successRow(128, 100), accuracyRow(), ...limitRows()],
} satisfies Paper;
