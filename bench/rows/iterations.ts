// Rows that are timed per iteration, against the same iteration written out.
import { basisPursuit, lasso, minimize, seededRandom, type VectorKernels } from 'proxflow';
import { withKernels } from '../kernels.js';
import { exactly, vectorOf, type Arrays, type Row } from '../row.js';
import { correlated } from './regression.js';

export function partialDctData(length: number): Arrays {
  const random = seededRandom(2);
  const rows = Array.from({ length: length / 8 }, (_, k) => 8 * k + random.integer(8));
  return { rows: vectorOf(rows), b: vectorOf(rows.map(() => random.normal())), length: vectorOf([length]) };
}

const basisPursuitRow: Row = {
  name: 'basis-pursuit',
  title: 'Basis pursuit, partial DCT, n = 2¹⁸, m = n/8',
  peer: 'NumPy, scipy.fft',
  target: 0.6,
  data: () => partialDctData(2 ** 18),
  effort: { iterations: [20, 220] },
  prepare({ rows, b, length }) {
    const A = {
      use: 'compose',
      operators: [
        { use: 'select', indices: rows.data },
        { use: 'dct', shape: [length.data[0]] },
      ],
    };
    const algorithm = { use: 'proximity-l1', alpha: 1, raises: 0 };
    return async (iterations) =>
      (await basisPursuit({ A, b: b.data }, { algorithm, ...exactly(iterations) }).solve()).x;
  },
};

/** A step that is safe for the correlated design, whose columns have a squared norm of about `rows`. */
const stepFor = ([rows, columns]: readonly number[]): number =>
  1 / (4 * (Math.sqrt(rows) + Math.sqrt(columns)) ** 2);

const fistaRow: Row = {
  name: 'fista',
  title: 'FISTA, dense 2000 × 8000',
  peer: 'NumPy',
  target: 0.75,
  data: () => ({ ...correlated(2000, 8000), step: vectorOf([stepFor([2000, 8000])]) }),
  effort: { iterations: [1, 101] },
  prepare({ A, b, lambda, step }) {
    const algorithm = { use: 'fista', step: step.data[0], restart: false };
    return async (iterations) =>
      (await lasso({ A, b: b.data, lambda: lambda.data[0] }, { algorithm, ...exactly(iterations) }).solve())
        .x;
  },
};

const STREAM = { length: 10_000, lambda: 0.1, step: 0.9 };

/** FISTA on ½‖d ⊙ x − b‖² + λ‖x‖₁ with the vector kernels and nothing else: no stages, no events, no certificates. */
function bareFista(
  vector: VectorKernels,
  allocate: (length: number) => Float64Array,
  data: Arrays,
  iterations: number,
): Float64Array {
  const { length, lambda, step } = STREAM;
  const [d, b, ahead, aheadImage, gradient] = Array.from({ length: 5 }, () => allocate(length));
  let [x, image, last, lastImage] = Array.from({ length: 4 }, () => allocate(length));
  d.set(data.d.data);
  b.set(data.b.data);
  for (let k = 0, lastT = 1, t = 1; k < iterations; k++) {
    const beta = (lastT - 1) / t;
    [lastT, t] = [t, (1 + Math.sqrt(1 + 4 * t * t)) / 2];
    vector.addDifference(ahead, x, beta, x, last);
    vector.addDifference(aheadImage, image, beta, image, lastImage);
    vector.combine(aheadImage, 1, aheadImage, -1, b);
    vector.multiply(gradient, d, aheadImage);
    [x, last, image, lastImage] = [last, x, lastImage, image];
    vector.combine(x, 1, ahead, -step, gradient);
    vector.shrink(x, x, step * lambda);
    vector.multiply(image, d, x);
    // Any solver needs its residual, to know when to stop.
    if (Number.isNaN(vector.squaredDistance(x, ahead))) break;
  }
  return x.slice();
}

const streamRow: Row = {
  name: 'stream',
  title: 'The stream itself: FISTA with solve(), n = 10⁴',
  peer: 'a bare loop',
  target: 1.05,
  data() {
    const random = seededRandom(3);
    const values = (draw: () => number): Arrays[string] =>
      vectorOf(Array.from({ length: STREAM.length }, draw));
    return { d: values(() => 0.01 + 0.99 * random.uniform()), b: values(() => random.normal()) };
  },
  effort: { iterations: [1000, 11_000] },
  prepare({ d, b }) {
    const problem = {
      smooth: { use: 'least-squares', A: { use: 'diagonal', values: d.data }, b: b.data },
      regularizer: { use: 'l1', weight: STREAM.lambda },
    };
    const algorithm = { use: 'fista', step: STREAM.step, restart: false };
    return async (iterations) => (await minimize(problem, { algorithm, ...exactly(iterations) }).solve()).x;
  },
  baseline: (data) => (iterations) =>
    withKernels(({ vector, allocate }) => bareFista(vector, allocate, data, iterations)),
};

export const iterationRows = [basisPursuitRow, fistaRow, streamRow];
