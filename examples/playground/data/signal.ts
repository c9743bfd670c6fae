import { seededRandom } from 'proxflow';

/** A signal with few spikes, and noisy random measurements b of it, far fewer than its length. */
export function sparseSignal(rows = 120, columns = 400, spikes = 20) {
  const random = seededRandom(3);
  const truth = new Float64Array(columns);
  const spacing = columns / spikes;
  for (let spike = 0; spike < spikes; spike++) {
    const position = Math.floor(spacing * (spike + 0.9 * random.uniform()));
    truth[position] = Math.sign(random.normal()) * (0.3 + random.uniform());
  }
  const data = Float64Array.from({ length: rows * columns }, () => random.normal() / Math.sqrt(rows));
  const b = Float64Array.from({ length: rows }, (_, row) =>
    truth.reduce((sum, value, column) => sum + value * data[row * columns + column], 0.005 * random.normal()),
  );
  return { A: { data, shape: [rows, columns] }, b, truth };
}
