/** A column whose deviation is this small beside its mean holds nothing but the rounding of a constant. */
const ROUNDING = 4 * Number.EPSILON;

/** The mean and the population standard deviation of `entries` followed by zeros up to `rows`. */
function moments(entries: Float64Array, rows: number): { mean: number; deviation: number } {
  let [sum, largest] = [0, 0];
  for (let i = 0; i < entries.length; i++) {
    sum += entries[i];
    largest = Math.max(largest, Math.abs(entries[i]));
  }
  if (largest < 2 ** -1022) return { mean: 0, deviation: 0 };
  // Deviations are taken in units of the largest entry, so that their squares neither overflow nor vanish.
  const [rough, perUnit, zeros] = [sum / rows, 1 / largest, rows - entries.length];
  let excess = -zeros * rough * perUnit;
  let squares = zeros * (rough * perUnit) ** 2;
  for (let i = 0; i < entries.length; i++) {
    const difference = (entries[i] - rough) * perUnit;
    excess += difference;
    squares += difference * difference;
  }
  // The excess is the rounding error of the first mean.
  const variance = Math.max(squares / rows - (excess / rows) ** 2, 0);
  return { mean: rough + (excess / rows) * largest, deviation: Math.sqrt(variance) * largest };
}

/**
 * Turns the stored entries of a column a into those of (a − shift)/scale. Only a column whose `rows`
 * entries are all stored can be shifted. The spread is that of the result.
 */
export function rescaleColumn(
  entries: Float64Array,
  rows: number,
  { intercept, standardize }: { intercept: boolean; standardize: boolean },
): { shift: number; scale: number; spread: number } {
  const { mean, deviation } = moments(entries, rows);
  const constant = deviation <= ROUNDING * Math.abs(mean);
  const shift = intercept && entries.length === rows ? mean : 0;
  if (constant && intercept) {
    entries.fill(0);
    return { shift, scale: 1, spread: 0 };
  }
  const spread = constant ? Math.abs(mean) || 1 : deviation;
  const scale = standardize ? spread : 1;
  for (let i = 0; i < entries.length; i++) entries[i] = (entries[i] - shift) / scale;
  return { shift, scale, spread: spread / scale };
}
