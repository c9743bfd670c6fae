// How much relaxation goes with how much inertia.

/**
 * The relaxation λ that Boţ, Csetnek and Hendrich's condition allows with inertia α, at Yang and Tang's choice
 * of its free constants: 1.9802 at α = 0, and 1.2496 at α = 0.2.
 */
export function relaxationFor(alpha: number): number {
  const sigma = 0.01;
  const delta = 1 + (alpha * alpha * (1 + alpha) + alpha * sigma) / (1 - alpha * alpha);
  const q = alpha * (1 + alpha) + alpha * delta + sigma;
  return (2 * (delta - alpha * q)) / (delta * (1 + q));
}

/** The inertia below which Alves, Eckstein, Geremia and Melo prove convergence with relaxation ρ; 1/3 at ρ = 1. */
export function inertiaBound(rho: number): number {
  return rho >= 2 ? 0 : (2 * (2 - rho)) / (4 - rho + Math.sqrt(rho * (16 - 7 * rho)));
}

/** The default relaxation of an inertial Douglas-Rachford method: the bound for a constant α, and 1.5 under a rule. */
export function defaultRelaxation(inertia: unknown): number {
  return typeof inertia === 'number' ? relaxationFor(Math.min(Math.max(inertia, 0), 0.9)) : 1.5;
}
