import type { Context } from '../contracts/context.js';
import type { Operator } from '../contracts/operator.js';
import { RANDOM } from '../services.js';

const FEWEST_STEPS = 12;
const MOST_STEPS = 200;
const SETTLED = 1e-5;
/** Lanczos approaches ‖A‖² from below; after k steps it is short by about k/2 times its last change. */
const MARGIN = 1 + MOST_STEPS * SETTLED;

/** The largest eigenvalue of a positive semidefinite tridiagonal matrix, by bisection on Sturm's count. */
function largestEigenvalue(diagonal: readonly number[], offDiagonal: readonly number[]): number {
  let low = 0;
  let high = Math.max(...diagonal) + 2 * Math.max(...offDiagonal);
  for (let halving = 0; halving < 45; halving++) {
    const middle = (low + high) / 2;
    let pivot = 1;
    for (let i = 0; i < diagonal.length && pivot > 0; i++)
      pivot = middle - diagonal[i] - offDiagonal[i] * (offDiagonal[i] / pivot);
    if (pivot > 0) high = middle;
    else low = middle;
  }
  return high;
}

/** A close upper estimate of ‖A‖₂, by Lanczos' method on A*A. */
export function estimateNorm(operator: Operator, { workspace, vector, service }: Context): number {
  const scratch = workspace.scope();
  let [previous, current, next] = [0, 1, 2].map(() => scratch.allocate(operator.domain.size));
  const image = scratch.allocate(operator.range.size);
  const random = service(RANDOM)(1);
  for (let i = 0; i < current.length; i++) current[i] = random.uniform() - 0.5;
  vector.scale(current, 1 / vector.norm(current), current);

  const diagonal: number[] = [];
  const offDiagonal = [0];
  let estimate = 0;
  let margin = MARGIN;
  for (let step = 0; step < MOST_STEPS; step++) {
    operator.apply(image, current);
    operator.adjoint(next, image);
    diagonal.push(vector.dot(current, next));
    const last = estimate;
    estimate = largestEigenvalue(diagonal, offDiagonal);
    vector.combine(next, 1, next, -diagonal[step], current);
    vector.combine(next, 1, next, -offDiagonal[step], previous);
    const length = vector.norm(next);
    const exhausted = !(length > 1e-7 * estimate);
    if (exhausted) margin = 1 + 1e-6;
    if (exhausted || (step >= FEWEST_STEPS && estimate - last <= SETTLED * estimate)) break;
    offDiagonal.push(length);
    vector.scale(next, 1 / length, next);
    [previous, current, next] = [current, next, previous];
  }
  scratch.release();
  return Math.sqrt(estimate * margin);
}
