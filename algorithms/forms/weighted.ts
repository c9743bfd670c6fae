import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { ArrayInput } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import { spaceOf, spaceText } from '../../core/space.js';
import { builtIn } from '../../core/spec.js';
import type { BlockForm } from './block-form.js';

/** An S with S*S = H, and the inverse of S*. */
function rootsOf(
  input: ArrayInput,
  range: Operator['range'],
  context: Context,
): [root: Operator, inverse: Operator] {
  const { data, space } = context.array(input, 'penaltyMatrix');
  const { size } = range;
  const refuse = (what: string): Error => context.invalid(`penaltyMatrix must be ${what}.`);
  if (space.shape.length === 1 && data.length === size) {
    if (data.some((value) => value <= 0)) throw refuse('positive');
    const diagonal = (power: number): Operator =>
      context.operator(builtIn('diagonal', { values: data.map((value) => value ** power) }), range);
    return [diagonal(0.5), diagonal(-0.5)];
  }
  if (data.length !== size * size)
    throw refuse(`${size} × ${size}, or its diagonal of ${size}; it is ${spaceText(space)}`);
  const matrix = Matrix.from1DArray(size, size, Array.from(data));
  const factor = matrix.isSymmetric() ? new CholeskyDecomposition(matrix) : undefined;
  if (!factor?.isPositiveDefinite()) throw refuse('symmetric and positive definite');
  const root = factor.lowerTriangularMatrix.transpose();
  return [context.operator(root, range), context.operator(root.mmul(factor.solve(Matrix.eye(size))), range)];
}

/** A matrix penalty βH is the scalar β on the constraint S(Σ Aᵢxᵢ − c) = 0, whose multiplier is S⁻*y. */
export function weightedForm(form: BlockForm, penaltyMatrix: ArrayInput, context: Context): BlockForm {
  const [root, inverse] = rootsOf(
    penaltyMatrix,
    form.blocks.at(0)?.operator.range ?? spaceOf([form.rhs.length]),
    context,
  );
  const [rhs, multiplier] = [0, 1].map(() => context.allocate(form.rhs.length));
  root.apply(rhs, form.rhs);
  return {
    ...form,
    rhs,
    blocks: form.blocks.map(({ fn, set, operator }) => ({
      fn,
      set,
      operator: context.operator(builtIn('compose', { operators: [root, operator] }), operator.domain),
    })),
    place(start, x, y) {
      form.place(start, x, multiplier);
      inverse.apply(y, multiplier);
    },
    report(x, y) {
      root.adjoint(multiplier, y);
      return form.report(x, multiplier);
    },
  };
}
