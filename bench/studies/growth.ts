// How an iteration's time and a run's memory grow when a workload is ten times as large. Each size gets a process.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import {
  basisPursuit,
  defineStoppingRule,
  lasso,
  mriReconstruct,
  radialMask,
  robustPca,
  seededRandom,
  sheppLogan,
  sparseLogistic,
  tvDenoise,
  type Pipeline,
  type SolveOptions,
  type SparseMatrix,
} from 'proxflow';
import { watchMemory } from '../memory.js';
import { lowRankWithOutliers } from '../rows/images.js';
import { partialDctData } from '../rows/iterations.js';
import { correlated } from '../rows/regression.js';
import { printTable } from '../table.js';

const random = seededRandom(1);

/** 30 entries in each column of 2000 rows. */
function sparseData(columns: number): { A: SparseMatrix; b: Float64Array; lambda: number } {
  const indices = Int32Array.from({ length: 30 * columns }, (_, p) => 66 * (p % 30) + random.integer(66));
  const indptr = Int32Array.from({ length: columns + 1 }, (_, j) => 30 * j);
  const A = {
    format: 'csc',
    shape: [2000, columns],
    data: Float64Array.from(indices, () => random.normal()),
    indices,
    indptr,
  } as const;
  return { A, b: Float64Array.from({ length: 2000 }, () => Math.sign(random.normal())), lambda: 7 };
}

function denseLasso(scale: number, fixed: SolveOptions): (options: SolveOptions) => Pipeline {
  const { A, b, lambda } = correlated(1000, 5000 * scale);
  return (options) => lasso({ A, b, lambda: lambda.data[0] }, { ...fixed, ...options });
}

interface Workload {
  /** What the mathematics asks of the time. */
  readonly expected: string;
  readonly iterations: number;
  readonly at: (scale: number) => (options: SolveOptions) => Pipeline;
}

const WORKLOADS: Record<string, Workload> = {
  'Lasso, dense, 5000 → 50,000 columns': {
    expected: '10',
    iterations: 4,
    at: (scale) => denseLasso(scale, {}),
  },
  'FISTA, the same': {
    expected: '10',
    iterations: 20,
    at: (scale) => denseLasso(scale, { algorithm: 'fista' }),
  },
  'Logistic, sparse, 3000 → 30,000 columns': {
    expected: '10',
    iterations: 6,
    at(scale) {
      const data = sparseData(3000 * scale);
      return (options) => sparseLogistic(data, options);
    },
  },
  'TV denoising, 512² → 1619²': {
    expected: '10',
    iterations: 50,
    at(scale) {
      const image = sheppLogan(Math.round(512 * Math.sqrt(scale)));
      return (options) => tvDenoise({ image, lambda: 0.1 }, options);
    },
  },
  'Robust PCA, 5200 → 52,000 rows of 200': {
    expected: '10',
    iterations: 8,
    at(scale) {
      const { M } = lowRankWithOutliers(5200 * scale, 200, 10);
      return (options) => robustPca({ M }, options);
    },
  },
  'Basis pursuit, partial DCT, 2¹⁸ → 10·2¹⁸': {
    expected: '11.8',
    iterations: 20,
    at(scale) {
      const { rows, b, length } = partialDctData(2 ** 18 * scale);
      const A = {
        use: 'compose',
        operators: [
          { use: 'select', indices: rows.data },
          { use: 'dct', shape: [length.data[0]] },
        ],
      };
      return (options) => basisPursuit({ A, b }, options);
    },
  },
  'MRI, 256² → 810²': {
    expected: '12.1',
    iterations: 20,
    at(scale) {
      const size = Math.round(256 * Math.sqrt(scale));
      const kspace = {
        data: Float64Array.from({ length: 2 * size * size }, () => random.normal()),
        shape: [size, size],
        complex: true,
      };
      const data = {
        kspace,
        mask: radialMask({ size, lines: 17 }),
        real: true,
        tv: 3,
        wavelet: 0.5,
        form: 'dual',
      } as const;
      return (options) => mriReconstruct(data, { algorithm: 'two-step-fixed-point', ...options });
    },
  },
};

const [title, scale] = process.argv.slice(2);
if (title) {
  const { at, iterations } = WORKLOADS[title];
  const solver = at(Number(scale));
  // The clock is read inside the run, so that the set-up is left out.
  const iterationMs = (): number => {
    const times: number[] = [];
    const stop = defineStoppingRule({
      name: 'clock',
      create: () => ({ done: () => times.push(performance.now()) > iterations }),
    });
    solver({ stop }).solveSync();
    return (times[iterations] - times[0]) / iterations;
  };
  const peak = watchMemory();
  iterationMs();
  const bytes = peak();
  console.log(JSON.stringify([bytes, iterationMs()]));
} else {
  const measure = (name: string, factor: number): number[] =>
    JSON.parse(
      execFileSync(
        process.execPath,
        [...process.execArgv, fileURLToPath(import.meta.url), name, String(factor)],
        { encoding: 'utf8' },
      ),
    ) as number[];
  printTable(
    [
      'At ten times the size',
      'An iteration, ms',
      'Grows by',
      'Operations grow by',
      'Peak, MiB',
      'At ten times',
    ],
    Object.entries(WORKLOADS).map(([name, { expected }]) => {
      const [[smallPeak, smallMs], [largePeak, largeMs]] = [measure(name, 1), measure(name, 10)];
      return [name, smallMs, largeMs / smallMs, expected, smallPeak / 2 ** 20, largePeak / 2 ** 20];
    }),
  );
}
