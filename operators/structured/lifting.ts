import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import { DECOMPOSITIONS } from '../../core/decompositions.js';
import { defineOperator } from '../../core/define.js';
import { option, z } from '../../core/schema.js';
import { spaceOf, spaceText } from '../../core/space.js';

type Products = Pick<Operator, 'apply' | 'adjoint'>;

function realLifting(a: Float64Array, m: number, n: number, context: Context): Products {
  const { multiply } = context.service(DECOMPOSITIONS);
  const rows = context.allocate(m * n);
  const forward = { rows: m, columns: n, inner: n };
  const backward = { rows: n, columns: n, inner: m, transposeA: true };
  return {
    apply(out, x) {
      multiply(rows, a, x, forward);
      for (let i = 0; i < m; i++) {
        let sum = 0;
        for (let k = i * n; k < (i + 1) * n; k++) sum += rows[k] * a[k];
        out[i] = sum;
      }
    },
    adjoint(out, y) {
      for (let i = 0; i < m; i++) for (let k = i * n; k < (i + 1) * n; k++) rows[k] = y[i] * a[k];
      multiply(out, a, rows, backward);
    },
  };
}

/** `a` is the real part of A above its imaginary part, so that one real product with X gives both halves of AX. */
function complexLifting(a: Float64Array, m: number, n: number, context: Context): Products {
  const { multiply } = context.service(DECOMPOSITIONS);
  const half = m * n;
  const rows = context.allocate(4 * half);
  const forward = { rows: 2 * m, columns: 2 * n, inner: n };
  const backward = { rows: n, columns: 2 * n, inner: 2 * m, transposeA: true };
  return {
    apply(out, x) {
      multiply(rows, a, x, forward);
      out.fill(0);
      for (let i = 0; i < m; i++) {
        for (let k = i * n; k < (i + 1) * n; k++) {
          const real = rows[2 * k] - rows[2 * (half + k) + 1];
          const imaginary = rows[2 * k + 1] + rows[2 * (half + k)];
          out[2 * i] += real * a[k] + imaginary * a[half + k];
          out[2 * i + 1] += imaginary * a[k] - real * a[half + k];
        }
      }
    },
    adjoint(out, y) {
      // W = diag(y)·A goes above −iW.
      for (let i = 0; i < m; i++) {
        for (let k = i * n; k < (i + 1) * n; k++) {
          rows[2 * k] = y[2 * i] * a[k] - y[2 * i + 1] * a[half + k];
          rows[2 * k + 1] = y[2 * i] * a[half + k] + y[2 * i + 1] * a[k];
          rows[2 * (half + k)] = rows[2 * k + 1];
          rows[2 * (half + k) + 1] = -rows[2 * k];
        }
      }
      multiply(out, a, rows, backward);
    },
  };
}

/**
 * X ↦ (aᵢᵀXaᵢ)ᵢ for the m rows aᵢ of A and an n × n matrix X, in O(mn²). This is the diagonal of AXA*, so it
 * maps xx* to |Ax|² for complex data too. The adjoint is y ↦ A* diag(y) A.
 *
 * @example lifting({ A: [[1, 2], [0, 1], [3, -1]] }) // three measurements of a 2 × 2 matrix
 */
export const lifting = defineOperator({
  name: 'lifting',
  summary: 'Quadratic measurements of x as linear ones of the matrix xx*, for phase retrieval.',
  options: z.strictObject({ A: option.array('matrix').describe('one measurement vector in each row') }),
  create({ A }, context) {
    const { data, space } = context.array(A, 'A');
    if (space.shape.length !== 2)
      throw context.invalid(`A has shape ${spaceText(space)}, but must be a matrix.`);
    const [m, n] = space.shape;
    const complex = space.complex || context.knownSpace?.complex;
    const spaces = { domain: spaceOf([n, n], { complex }), range: spaceOf([m], { complex }) };
    if (!complex) return { ...spaces, ...realLifting(data, m, n, context) };
    const parts = context.allocate(2 * m * n);
    if (space.complex) data.forEach((value, i) => (parts[(i % 2) * m * n + (i >> 1)] = value));
    else parts.set(data);
    return { ...spaces, ...complexLifting(parts, m, n, context) };
  },
});
