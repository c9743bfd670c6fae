import { mriReconstruct, robustPca, seededRandom, tvDenoise } from 'proxflow';
import { imageToArray } from 'proxflow/io';
import { readArray, readReference } from '../data.js';
import { exactly, tolerancesTo, vectorOf, type Arrays, type Row } from '../row.js';

export async function noisyCamera(): Promise<Arrays[string]> {
  const picture = await readReference('derived/camera_noisy.png');
  if (picture.kind !== 'image') throw new Error('camera_noisy.png should be a picture.');
  return imageToArray(picture).array;
}

const tvRow: Row = {
  name: 'tv',
  title: 'TV denoising, camera 512², λ = 0.1',
  peer: 'scikit-image',
  target: 0.04,
  // The optimum is that of an interior-point solver, certified to 3e-12.
  data: async () => ({ image: await noisyCamera(), optimum: vectorOf([1545.245225857016]) }),
  effort: { tolerances: [1e-3, 5e-4, 3e-4, 2e-4, 1.5e-4, 1e-4] },
  prepare:
    ({ image }) =>
    async (tolerance) =>
      (await tvDenoise({ image, lambda: 0.1 }, { tolerance }).solve()).x,
};

const decomposing = {
  peer: 'inexact ALM in NumPy',
  prepare:
    ({ M }: Arrays) =>
    async (tolerance: number) =>
      (await robustPca({ M }, { tolerance }).solve()).x,
};

export async function escalatorMatrix(): Promise<Arrays[string]> {
  const { data, shape } = await readArray('escalator.npy');
  const [frames, pixels] = [shape[0], shape[1] * shape[2]];
  return {
    data: data.map((_, k) => data[(k % frames) * pixels + Math.floor(k / frames)] / 255),
    shape: [pixels, frames],
  };
}

async function escalator(): Promise<Arrays> {
  const M = await escalatorMatrix();
  // The judge makes this feasible itself, and takes its lower bound on the optimum from it.
  const { multiplier } = await robustPca({ M }, { tolerance: 1e-5 }).solve();
  return { M, multiplier: { data: multiplier!, shape: M.shape } };
}

export function lowRankWithOutliers(rows: number, columns: number, rank: number): Arrays {
  const random = seededRandom(5);
  const [left, right] = [rows, columns].map((length) =>
    Array.from({ length }, () => Array.from({ length: rank }, () => random.normal())),
  );
  const truth = Float64Array.from(
    left.flatMap((row) => right.map((column) => row.reduce((sum, value, k) => sum + value * column[k], 0))),
  );
  const data = truth.map((value) => value + (random.uniform() < 0.05 ? 1000 * (random.uniform() - 0.5) : 0));
  return { M: { data, shape: [rows, columns] }, truth: { data: truth, shape: [rows, columns] } };
}

const mriRow: Row = {
  name: 'mri',
  title: 'Sparse MRI, 256², the two-step method',
  peer: 'NumPy, scipy.fft',
  target: 0.5,
  async data() {
    const { mriInstance } = await import('../reproduce/mri-instance.js');
    const { kspace, mask } = mriInstance().data as unknown as Arrays;
    return { kspace, mask: { data: Float64Array.from(mask.data), shape: mask.shape } };
  },
  effort: { iterations: [1, 438] },
  prepare({ kspace, mask }) {
    const data = { kspace, mask, real: true, tv: 3, wavelet: 0.5, form: 'dual' } as const;
    const algorithm = { use: 'two-step-fixed-point', penalty: 1, steps: [1 / 8, 0.999999, 0.999999] };
    return async (iterations) =>
      (await mriReconstruct(data, { algorithm, ...exactly(iterations) }).solve()).x;
  },
};

export const imageRows: Row[] = [
  tvRow,
  {
    name: 'rpca-escalator',
    title: 'Robust PCA, escalator 5200 × 200',
    target: 0.5,
    data: escalator,
    effort: tolerancesTo(1e-4),
    ...decomposing,
  },
  {
    name: 'rpca-synthetic',
    title: 'Robust PCA, 500², rank 25, 5% outliers',
    target: 0.3,
    data: () => lowRankWithOutliers(500, 500, 25),
    effort: tolerancesTo(1e-9),
    ...decomposing,
  },
  mriRow,
];
