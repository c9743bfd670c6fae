import type { Spec } from '../../../core/contracts/plugin.js';
import type { CompositeProblem } from '../../../core/contracts/problem.js';
import type { Random } from '../../../core/contracts/services.js';
import { minimize, spaceOf, type OperatorInput } from '../../../index.js';
import { applied, mean, partialTransform, seededRandom, sparseSignal, withNoise } from '../instances.js';
import { verdictOf, withinFactor, type Paper, type Row } from '../paper.js';
import { near } from '../recovery.js';

const TRIALS = 40;
const MOST_ITERATIONS = 200_000;
/** A count reproduces when it is within this factor of the paper's. */
const CLOSE = 1.3;

type Method = 'CD' | 'FBS' | 'FISTA' | 'CGIST';
type Counts = Partial<Record<Method, number>>;
type Sensing = readonly [transform: 'fft' | 'hadamard', length: number, rows: number, spikes: number];

const ALGORITHMS: Record<Method, Spec> = {
  CD: 'multilevel-cd',
  FBS: { use: 'forward-backward', step: { use: 'fixed', factor: 1.9 } },
  FISTA: { use: 'fista', step: 'fixed', restart: false },
  CGIST: 'cgist',
};

interface Trial {
  readonly problem: CompositeProblem;
  /** The distance from the minimiser at which a run stops. */
  readonly radius: number;
}

function lassoOf(A: OperatorInput, data: Float64Array, complex: boolean, weight: number): CompositeProblem {
  const b = { data, shape: [data.length / (complex ? 2 : 1)], complex };
  return { smooth: { use: 'least-squares', A, b }, regularizer: { use: 'l1', weight } };
}

/** Spikes of height 1 seen through random rows of a unitary transform. */
export function sensingTrial(random: Random, [transform, length, rows, spikes]: Sensing): Trial {
  const complex = transform === 'fft';
  const A = partialTransform(random, transform, rows, length);
  const signal = [...sparseSignal(random, length, spikes, () => 1)];
  const b = withNoise(random, applied(A, complex ? signal.flatMap((value) => [value, 0]) : signal), 1e-3);
  return { problem: lassoOf(A, b, complex, rows / (5 * length)), radius: 1e-4 };
}

/** Five spikes behind a Gaussian of peak 1, without noise. */
function blurTrial(random: Random, length: number, width: number): Trial {
  const kernel = Array.from({ length }, (_, j) => Math.exp(-(((j - length / 2) / width) ** 2) / 2));
  const A = { use: 'convolution', kernel };
  const b = applied(
    A,
    sparseSignal(random, length, 5, () => 1),
    spaceOf([length]),
  );
  return { problem: lassoOf(A, b, false, 5 / width), radius: 5e-3 };
}

/** The mean transforms of each method. As in the paper, a sweep counts as one. */
export function meanTransforms(
  methods: readonly Method[],
  trials: number,
  draw: (random: Random) => Trial,
): Counts {
  const random = seededRandom(1);
  const counts = Array.from({ length: trials }, () => {
    const { problem, radius } = draw(random);
    const best = minimize(problem, { algorithm: 'fista', tolerance: 1e-13 }).solveSync().x;
    return methods.map((method) => {
      const options = {
        algorithm: ALGORITHMS[method],
        stop: near({ best, radius }),
        maxIterations: MOST_ITERATIONS,
      };
      const { iteration, counts, status } = minimize(problem, options).solveSync();
      if (status !== 'stopped')
        throw new Error(`${method} ended as '${status}' before it was near the minimiser.`);
      return method === 'CD' ? iteration : counts.operator + counts.adjoint;
    });
  });
  return Object.fromEntries(methods.map((method, i) => [method, mean(counts.map((trial) => trial[i]))]));
}

function compare(setting: string, paper: Counts, draw: (random: Random) => Trial): Row {
  const methods = Object.keys(paper) as Method[];
  const ours = meanTransforms(methods, TRIALS, draw);
  const listed = (counts: Counts): string =>
    methods.map((method) => counts[method]!.toFixed(counts[method]! < 100 ? 1 : 0)).join(' / ');
  return {
    claim: `${setting}: ${methods.join(' / ')}`,
    paper: listed(paper),
    ours: listed(ours),
    reproduces: verdictOf(methods.map((method) => withinFactor(ours[method]!, paper[method]!, CLOSE))),
  };
}

const SENSING: [Sensing, Counts][] = [
  [['fft', 512, 90, 10], { CD: 7.9, FBS: 90, FISTA: 171 }],
  [['fft', 512, 180, 10], { CD: 5.3, FBS: 30.4, FISTA: 73.8 }],
  [['fft', 512, 90, 20], { CD: 22, FBS: 270, FISTA: 361 }],
  [['fft', 512, 180, 20], { CD: 7.7, FBS: 43.8, FISTA: 103 }],
  [['fft', 2048, 110, 10], { CD: 8.94, FBS: 344, FISTA: 503 }],
  [['fft', 2048, 220, 10], { CD: 5.82, FBS: 122, FISTA: 232 }],
  [['hadamard', 512, 90, 10], { CD: 12.4, FBS: 150, FISTA: 209, CGIST: 51.2 }],
  [['hadamard', 512, 180, 10], { CD: 5.63, FBS: 32.5, FISTA: 76.8, CGIST: 24.4 }],
  [['hadamard', 512, 90, 20], { CD: 107, FBS: 1339, FISTA: 1076, CGIST: 169 }],
  [['hadamard', 512, 180, 20], { CD: 9.05, FBS: 53.5, FISTA: 115, CGIST: 34.7 }],
  [['hadamard', 2048, 110, 10], { CD: 16.5, FBS: 656, FISTA: 600, CGIST: 80.6 }],
  [['hadamard', 2048, 220, 10], { CD: 6.6, FBS: 137, FISTA: 240, CGIST: 40.7 }],
];

const BLURS: [length: number, width: number, Counts][] = [
  [128, 2, { CD: 127, FBS: 714, FISTA: 137, CGIST: 129 }],
  [512, 2, { CD: 48.5, FBS: 307, FISTA: 90.5, CGIST: 86.8 }],
];

export default {
  authors: 'Goldstein and Jacobson',
  title: 'Multilevel Decompositions for Sparse Signal Recovery in an Orthogonal Basis',
  run: () => [
    ...SENSING.map(([setting, paper]) =>
      compare(
        `${setting[0] === 'fft' ? 'Fourier' : 'Hadamard'} ${setting.slice(1).join(', ')}`,
        paper,
        (random) => sensingTrial(random, setting),
      ),
    ),
    ...BLURS.map(([length, width, paper]) =>
      compare(`Blur ${length}, width ${width}`, paper, (random) => blurTrial(random, length, width)),
    ),
  ],
} satisfies Paper;
