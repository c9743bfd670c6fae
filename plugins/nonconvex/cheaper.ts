/** Whichever candidate has the lower step·value(u) + ½(u − size)²; the first on a tie, or if the second is NaN. */
export function cheaper(
  value: (size: number) => number,
  size: number,
  step: number,
  first: number,
  second: number,
): number {
  const saving = step * (value(first) - value(second)) + (first - second) * ((first + second) / 2 - size);
  return saving > 0 ? second : first;
}
