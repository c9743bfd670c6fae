/** The adaptive median's window grows to at most this radius. */
const WIDEST = 5;

/** One colour of an image, with salt and pepper at the two extremes of its values. */
export interface Plane {
  readonly values: Float64Array;
  readonly rows: number;
  readonly columns: number;
  readonly low: number;
  readonly high: number;
}

const window = new Float64Array((2 * WIDEST + 1) ** 2);

/**
 * What a pixel probably was. One at an extreme gets the median of its neighbours that are not, from the smallest
 * window in which neither extreme has the majority; if one has it in every window, the scene itself is black or
 * white there. After Hwang and Haddad, "Adaptive median filters: new algorithms and results".
 */
export function adaptiveMedian({ values, rows, columns, low, high }: Plane, pixel: number): number {
  if (values[pixel] > low && values[pixel] < high) return values[pixel];
  const [row, column] = [Math.floor(pixel / columns), pixel % columns];
  let [lows, highs] = [0, 0];
  for (let radius = 1; radius <= WIDEST; radius++) {
    let between = (lows = highs = 0);
    for (let i = Math.max(row - radius, 0); i <= Math.min(row + radius, rows - 1); i++) {
      for (let j = Math.max(column - radius, 0); j <= Math.min(column + radius, columns - 1); j++) {
        const value = values[i * columns + j];
        if (value === low) lows++;
        else if (value === high) highs++;
        else window[between++] = value;
      }
    }
    if (between > Math.abs(lows - highs)) {
      const sorted = window.subarray(0, between).sort();
      return (sorted[(between - 1) >> 1] + sorted[between >> 1]) / 2;
    }
  }
  return lows === highs ? values[pixel] : lows > highs ? low : high;
}
