import type { Numbers } from '../../core/contracts/arrays.js';
import { applied, gaussianMatrix, seededRandom, sparseSignal, type DenseMatrix } from './instances.js';

export function intensities(A: DenseMatrix, offsets: Float64Array, x: Numbers) {
  return { A, offsets, b: applied(A, x).map((value, i) => (value + offsets[i]) ** 2) };
}

/** The draws of Li, Chen and Sun. */
export function phaseInstance(seed: number, m: number, n: number, nonzeros: number) {
  const random = seededRandom(seed);
  const signed = (): number => 2 * random.uniform() - 1;
  const x = sparseSignal(random, n, nonzeros, signed);
  const offsets = Float64Array.from({ length: m }, () => signed() * random.normal());
  return { x, data: intensities(gaussianMatrix(random, m, n), offsets, x) };
}
