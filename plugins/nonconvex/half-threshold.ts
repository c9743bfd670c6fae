/** t / size^(3/2), on which the prox of t·√|·| depends, up to scale. */
export function halfStrength(size: number, t: number): number {
  return t / size / Math.sqrt(size);
}

/**
 * The positive local minimiser of t·√u + ½(u − size)², or NaN where there is none.
 *
 * Xu, Chang, Xu and Zhang, "L1/2 regularization: a thresholding representation theory and a fast solver".
 */
export function halfMinimiser(size: number, t: number): number {
  if (t === 0) return size;
  const angle = Math.acos(((3 * Math.sqrt(3)) / 4) * halfStrength(size, t));
  return (2 / 3) * size * (1 + Math.cos((2 / 3) * (Math.PI - angle)));
}
