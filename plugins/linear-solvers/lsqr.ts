import type { Context } from '../../core/contracts/context.js';
import type { LinearSystem } from '../../core/contracts/solvers.js';
import { defineLinearSolver } from '../../core/define.js';
import { iterativeOptions, iterativeSolver, type CurrentMatrix, type Recurrence } from './iterative.js';
import { splitSystem } from './system.js';

/**
 * Paige and Saunders, "LSQR: An Algorithm for Sparse Linear Equations and Sparse Least Squares", for K*Kx = b,
 * where K stacks √shift·I and the √wᵢ·Aᵢ. Only b is known, not a y with K*y = b, so it uses their second
 * bidiagonalisation, KV = PR, which starts from b and gives the triangle R without rotations.
 *
 * @example lsqr({ tolerance: 1e-10 })
 */
export const lsqr = defineLinearSolver({
  name: 'lsqr',
  summary: 'Golub-Kahan bidiagonalisation of the stacked operators',
  options: iterativeOptions,
  create: (options, context, system) =>
    iterativeSolver(options, context, system, (matrix) => bidiagonalization(matrix, system, context)),
});

function bidiagonalization(
  matrix: CurrentMatrix,
  system: LinearSystem,
  { allocate, vector }: Context,
): Recurrence {
  const { general, totalShift } = splitSystem(system);
  const [right, back, term] = [0, 1, 2].map(() => allocate(system.space.size));
  // The left vector is K·left, and `left` is also the search direction. Each block carries its own Aᵢ·left,
  // so neither the roots of the weights nor that of a symmetric part are needed.
  const left = allocate(system.space.size);
  const blocks = general.map((part) => {
    const { size } = part.operator.range;
    return { ...part, own: allocate(size), image: allocate(size) };
  });
  /** R has ρ on its diagonal and θ above it. The left vector is kept multiplied by ρ. */
  let [rho, theta, coefficient] = [1, 0, -1];

  /** Makes the next left vector p, with ρp = Kv − θp⁻, writes ρK*p to `back` and returns ρ². */
  function nextLeft(): number {
    const shift = totalShift(matrix.weights, matrix.shift);
    vector.combine(left, 1, right, -theta / rho, left);
    vector.scale(back, shift, left);
    let squares = vector.dot(left, back);
    for (const { operator, symmetric, index, own, image } of blocks) {
      const weight = matrix.weights[index];
      if (weight === 0) continue;
      operator.apply(image, right);
      vector.combine(own, 1, image, -theta / rho, own);
      if (!symmetric) operator.adjoint(term, own);
      vector.combine(back, 1, back, weight, symmetric ? own : term);
      squares += weight * vector.dot(own, symmetric ? left : own);
    }
    return squares;
  }

  return {
    start(gradient) {
      for (const carried of [left, ...blocks.map(({ own }) => own)]) carried.fill(0);
      [rho, theta, coefficient] = [1, vector.norm(gradient), -1];
      vector.scale(right, -1 / theta, gradient);
    },
    advance(x, gradient) {
      const squares = nextLeft();
      if (squares <= 0) return false;
      rho = Math.sqrt(squares);
      coefficient *= -theta / rho;
      vector.combine(x, 1, x, coefficient / rho, left);
      vector.combine(right, 1 / rho, back, -rho, right);
      vector.scale(gradient, coefficient, right);
      theta = vector.norm(right);
      vector.scale(right, 1 / theta, right);
      return true;
    },
  };
}
