import type { Spec } from '../../../core/contracts/plugin.js';
import type { CompositeProblem } from '../../../core/contracts/problem.js';
import { minimize, type IterateEvent } from '../../../index.js';
import { sheppLogan } from '../../../problems/imaging/phantom.js';
import { applied, distance, gaussianMatrix, mean, seededRandom, withNoise } from '../instances.js';
import { verdictOf, type Paper, type Row } from '../paper.js';
import { figuresRow, listed, stepsOf, transposed } from '../recovery.js';

export interface Experiment {
  readonly problem: CompositeProblem;
  readonly truth: Float64Array;
  /** The paper's bound on ‖B‖². */
  readonly bound: number;
  readonly start?: Float64Array;
}

/** The paper's two types of steps, and its choice for images, from the bound on ‖B‖². */
const STEPS = {
  I: (bound: number) => ({ lambda: 1.9 / bound, sigma: 1 / bound, tau: 1 }),
  II: (bound: number) => ({ lambda: 1 / bound, sigma: bound ** -0.5, tau: bound ** -0.5 }),
  imaging: (bound: number) => ({ lambda: 1 / bound, sigma: 1 / bound, tau: 1 }),
};

/** The paper's Algorithms 3.1, 3.2, 4.1 and 4.2. */
export function schemes(type: keyof typeof STEPS, bound: number, inner: number): Spec[] {
  const { lambda, ...primalDual } = STEPS[type](bound);
  return ['forward-backward', 'three-operator'].flatMap((outer) => [
    { use: `dual-${outer}`, lambda, inner },
    { use: `primal-dual-${outer}`, ...primalDual, inner },
  ]);
}

/** Runs a scheme until the relative change of x is below `tolerance`. */
export function settle(
  { problem, start }: Experiment,
  algorithm: Spec,
  tolerance: number,
  maxIterations = 50_000,
): IterateEvent {
  const stop = { use: 'relative-change', tolerance };
  return minimize(problem, { algorithm, start, stop, maxIterations }).solveSync();
}

export function snr(x: Float64Array, truth: Float64Array): number {
  const level = new Float64Array(truth.length).fill(mean([...truth]));
  return 20 * Math.log10(distance(truth, level) / distance(truth, x));
}

export function fusedExperiment(seed = 1): Experiment {
  const random = seededRandom(seed);
  const truth = new Float64Array(200).fill(2, 0, 20).fill(3, 40, 41).fill(1, 70, 85).fill(2, 120, 125);
  const A = gaussianMatrix(random, 100, 200);
  const problem = {
    smooth: { use: 'least-squares', A, b: withNoise(random, applied(A, truth), 0.1) },
    regularizer: { use: 'l1', weight: 0.2 },
    composite: [{ fn: { use: 'l1', weight: 0.8 }, operator: 'difference' }],
  };
  return { problem, truth, bound: 4 };
}

const totalVariation = (weight: number): CompositeProblem['composite'] => [
  { fn: { use: 'l21', weight }, operator: 'gradient' },
];

/** The phantom at 64 × 64 from 20 evenly spaced fans of 80 rays. */
export function ctExperiment(): Experiment {
  const { data: truth, shape } = sheppLogan(64);
  const A = { use: 'radon', shape, angles: 20, detectors: 80, geometry: 'fan', fanAngle: Math.atan(1 / 3) };
  const b = withNoise(seededRandom(1), applied(A, truth), 0.1);
  return {
    problem: {
      smooth: { use: 'least-squares', A, b },
      regularizer: 'nonnegative',
      composite: totalVariation(0.5),
    },
    truth,
    bound: 8,
  };
}

/** A disc and a bar on a ramp, in [0, 255]. The phantom's skull would be thinner than a pixel at these sizes. */
function scene(size: number): Float64Array {
  return Float64Array.from({ length: size * size }, (_, i) => {
    const [x, y] = [(i % size) / size, Math.floor(i / size) / size];
    if (Math.hypot(x - 0.35, y - 0.35) < 0.22) return 230;
    return x > 0.55 && x < 0.9 && y > 0.6 && y < 0.85 ? 160 : 20 + 60 * x;
  });
}

/** The scene blurred with deviation 1 and averaged over 2 × 2 pixels. The start repeats each pixel. */
export function superResolutionExperiment(size: number): Experiment {
  const shape = [size, size];
  const truth = scene(size);
  const bell = [-3, -2, -1, 0, 1, 2, 3].map((offset) => Math.exp(-(offset ** 2) / 2));
  const total = bell.reduce((sum, value) => sum + value);
  const kernel = bell.map((down) => bell.map((across) => (down * across) / total ** 2));
  const shrink = { use: 'downsample', factor: 2, shape };
  const A = { use: 'compose', operators: [shrink, { use: 'convolution', kernel, edges: 'reflect' }], shape };
  const b = applied(A, truth);
  const problem = {
    smooth: { use: 'least-squares', A, b },
    regularizer: { use: 'nuclear', weight: 0.01 },
    composite: totalVariation(0.01),
  };
  return { problem, truth, bound: 8, start: applied(transposed(shrink), b).map((value) => 4 * value) };
}

function fusedRows(): Row[] {
  const experiment = fusedExperiment();
  const runs = (type: 'I' | 'II', inner: number): IterateEvent[] =>
    schemes(type, 4, inner).map((scheme) => settle(experiment, scheme, 1e-8, 5000));
  const counts = (type: 'I' | 'II', inner: number, paper: number[]): Row =>
    figuresRow(`Fused lasso, type ${type}, J = ${inner}: iterations`, paper, runs(type, inner).map(stepsOf));
  return [
    counts('I', 1, [Infinity, 986, Infinity, 986]),
    counts('II', 1, [626, 1471, 626, 1471]),
    counts('I', 2, [500, 659, 500, 659]),
    counts('II', 2, [500, 895, 500, 895]),
    counts('II', 10, [510, 510, 510, 510]),
    figuresRow('Fused lasso: SNR in dB', [44.5], [snr(runs('II', 1)[0].x, experiment.truth)], 1.1),
  ];
}

/** The iterations of 3.2, 4.1 and 4.2 over those of 3.1, and the SNR, with one inner step. */
function imagingRows(name: string, experiment: Experiment, counts: number[], quality: number): Row[] {
  const runs = schemes('imaging', 8, 1).map((scheme) => settle(experiment, scheme, 1e-6));
  const ours = runs.map(stepsOf);
  const ratios = (figures: number[]): number[] => figures.slice(1).map((count) => count / figures[0]);
  const { reproduces } = figuresRow('', ratios(counts), ratios(ours));
  const achieved = snr(runs[0].x, experiment.truth);
  return [
    {
      claim: `${name}, J = 1: iterations, judged by their ratios`,
      paper: listed(counts),
      ours: listed(ours),
      reproduces,
    },
    {
      claim: `${name}: SNR in dB`,
      paper: listed([quality]),
      ours: listed([achieved]),
      reproduces: verdictOf([achieved > quality - 2]),
    },
  ];
}

export default {
  authors: 'Tang, Wu and Zhu',
  title:
    'A general framework for solving convex optimization problems involving the sum of three convex functions',
  run: () => [
    ...fusedRows(),
    ...imagingRows('CT', ctExperiment(), [9524, 16_799, 9524, 16_799], 33.44),
    ...imagingRows(
      'Super-resolution',
      superResolutionExperiment(24),
      [34_573, 19_046, 34_573, 19_046],
      22.14,
    ),
  ],
} satisfies Paper;
