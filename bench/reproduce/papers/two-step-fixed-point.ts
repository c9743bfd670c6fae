import type { Spec } from '../../../core/contracts/plugin.js';
import { mriReconstruct } from '../../../index.js';
import { listed, stepsOf } from '../block-runs.js';
import { MRI_METHODS, mriInstance, multiplierSettles } from '../mri-instance.js';
import { verdictOf, withinFactor, type Paper, type Row } from '../paper.js';

/** The first column of the paper's second table. */
const TABLE = [
  { method: '2SFPPA', steps: 438, psnr: 58.26 },
  { method: 'LADMM', steps: 468, psnr: 58.18 },
  { method: 'LADMMG', steps: 473, psnr: 57.68 },
  { method: 'JLADMM', steps: 646, psnr: 55.15 },
] as const;

function reconstruct(size: number, algorithm: Spec, tolerance: number): { steps: number; psnr: number } {
  const instance = mriInstance(size);
  const last = mriReconstruct(instance.data, {
    algorithm,
    stop: multiplierSettles(tolerance),
    maxIterations: 3000,
  }).solveSync();
  return { steps: stepsOf(last), psnr: instance.psnrOf(last.x) };
}

function tableRow({ method, steps, psnr }: (typeof TABLE)[number]): Row {
  const ours = reconstruct(256, MRI_METHODS[method], 5e-5);
  return {
    claim: `${method}: iterations and PSNR`,
    paper: `${steps}, ${psnr.toFixed(2)} dB`,
    ours: `${ours.steps}, ${ours.psnr.toFixed(2)} dB`,
    reproduces: verdictOf([withinFactor(ours.steps, steps, 1.012), Math.abs(ours.psnr - psnr) <= 0.2]),
  };
}

function provenRow(): Row {
  const methods = [MRI_METHODS['2SFPPA'], { use: 'two-step-fixed-point', penalty: 1 }, MRI_METHODS.JLADMM];
  const [long, proven, jacobi] = methods.map((method) => reconstruct(64, method, 5e-6).steps);
  return {
    claim: 'Size 64, iterations: 2SFPPA / with proven steps / JLADMM',
    paper: '2SFPPA leads',
    ours: listed([long, proven, jacobi]),
    reproduces: verdictOf([long < jacobi, proven < jacobi]),
  };
}

export default {
  authors: 'Li, Xu and Zhang',
  title: 'Two-step fixed-point proximity algorithms for multi-block separable convex problems',
  run: () => [...TABLE.map(tableRow), provenRow()],
} satisfies Paper;
