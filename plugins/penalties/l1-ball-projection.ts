/**
 * The θ ≥ 0 at which soft thresholding projects on the ℓ1 ball: Σ max(magnitudesᵢ − θ, 0) = radius. It is 0
 * inside the ball, and NaN if a magnitude is. Takes expected O(n) time, and reorders `magnitudes`.
 *
 * Duchi, Shalev-Shwartz, Singer and Chandra, "Efficient projections onto the ℓ1-ball for learning in high
 * dimensions".
 *
 * @example l1BallThreshold(Float64Array.of(3, 1, 2), 3); // 1
 */
export function l1BallThreshold(magnitudes: Float64Array, radius: number): number {
  let total = 0;
  let largest = 0;
  for (let i = 0; i < magnitudes.length; i++) {
    total += magnitudes[i];
    if (magnitudes[i] > largest) largest = magnitudes[i];
  }
  if (total <= radius) return 0;
  if (!Number.isFinite(total)) return NaN;
  if (radius === 0) return largest;

  // Entries before `start` are known to lie above θ, and those from `end` on at or below it.
  let start = 0;
  let end = magnitudes.length;
  let sumAbove = 0;
  let pivot = Math.max((total - radius) / end, largest - radius);
  for (let round = 1; start < end; round++) {
    let greaterEnd = start;
    let ties = 0;
    let sum = sumAbove;
    for (let i = start; i < end; i++) {
      const value = magnitudes[i];
      if (value > pivot) {
        magnitudes[i] = magnitudes[greaterEnd];
        magnitudes[greaterEnd++] = value;
        sum += value;
      } else if (value === pivot) ties++;
    }
    if (sum - greaterEnd * pivot >= radius) {
      end = greaterEnd;
    } else {
      start = greaterEnd;
      for (let i = start; start < greaterEnd + ties; i++) {
        if (magnitudes[i] !== pivot) continue;
        magnitudes[i] = magnitudes[start];
        magnitudes[start++] = pivot;
      }
      sumAbove = sum + ties * pivot;
    }
    // From now on the pivot is an entry, so that each round settles at least one.
    if (start < end) pivot = magnitudes[start + Math.floor(((round * GOLDEN_FRACTION) % 1) * (end - start))];
  }
  return Math.min(Math.max((sumAbove - radius) / start, 0), largest);
}

/** Its multiples spread evenly over [0, 1), which stands in for random pivots without any state. */
const GOLDEN_FRACTION = (Math.sqrt(5) - 1) / 2;
