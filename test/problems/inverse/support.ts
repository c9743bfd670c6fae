import { applied, gaussianMatrix, seededRandom, sparseSignal } from '../../../bench/reproduce/instances.js';

export function intensities(A, offsets, x) {
  return { A, offsets, b: applied(A, x).map((value, i) => (value + offsets[i]) ** 2) };
}

/** The draws of Li, Chen and Sun. */
export function phaseInstance(seed, m, n, nonzeros) {
  const random = seededRandom(seed);
  const signed = () => 2 * random.uniform() - 1;
  const x = sparseSignal(random, n, nonzeros, signed);
  const offsets = Float64Array.from({ length: m }, () => signed() * random.normal());
  return { x, data: intensities(gaussianMatrix(random, m, n), offsets, x) };
}
