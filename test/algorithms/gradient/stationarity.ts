import { slopeOf } from '../by-hand.js';

/** The largest violation of the stationarity conditions of ½‖Ax − b‖² + Σ log(1 + |xⱼ|/ε)/μ. */
export function logSumViolation(data, x, epsilon, mu) {
  const violations = slopeOf(data, x).map((slope, j) => {
    const pull = 1 / (mu * (Math.abs(x[j]) + epsilon));
    return x[j] === 0 ? Math.abs(slope) - pull : Math.abs(slope + Math.sign(x[j]) * pull);
  });
  return Math.max(...violations);
}
