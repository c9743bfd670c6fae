import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import type { Spec } from '../../core/contracts/plugin.js';
import { DECOMPOSITIONS } from '../../core/decompositions.js';
import { option, z } from '../../core/schema.js';
import { spaceOf, spaceText } from '../../core/space.js';
import { builtIn } from '../../core/spec.js';
import { defineProblemWith } from '../define.js';

export interface AffinePhaseRetrievalFields {
  /** X, which is xxᵀ when the recovery has succeeded. */
  readonly lifted: Float64Array;
}

const options = z
  .strictObject({
    A: option.array('matrix').describe('one measurement vector in each row'),
    offsets: option.array('vector').describe('the known reference that is added to Ax'),
    b: option.array('vector').describe('the intensities, (Ax + offsets)²'),
    lambda: z
      .number()
      .nonnegative()
      .optional()
      .describe('the weight λ of ‖x‖₁; by default the size of x that b suggests'),
    tau: z.number().nonnegative().default(1).describe('the weight τ of ‖X‖₁'),
    noise: z
      .enum(['gaussian', 'cauchy', 'bounded'])
      .optional()
      .describe('the noise e in b, which costs ρ‖e‖₂², ρ‖e‖₁ or ρ‖e‖∞'),
    rho: z
      .number()
      .positive()
      .optional()
      .describe('the weight ρ of the noise; the default suits slight noise'),
    kappa: z
      .number()
      .positive()
      .optional()
      .describe('scales the constraint X = Y, which changes only the speed'),
    sparsity: z
      .int()
      .positive()
      .optional()
      .describe('the number of non-zeros: x is then averaged with the factors of X and Y'),
  })
  .refine(
    ({ noise, rho }) => noise !== undefined || rho === undefined,
    'rho weighs the noise, so it needs noise',
  );

type Data = z.output<typeof options>;

interface Measurements {
  readonly A: { data: Float64Array; shape: readonly number[] };
  readonly offsets: Float64Array;
  readonly b: Float64Array;
}

function readMeasurements(data: Data, context: Context): Measurements {
  const { data: entries, space } = context.array(data.A, 'A');
  if (space.complex || space.shape.length !== 2)
    throw context.invalid(`A must be a real matrix, but it is ${spaceText(space)}.`);
  const [offsets, b] = (['offsets', 'b'] as const).map((name) => {
    const vector = context.array(data[name], name);
    if (vector.space.complex || vector.space.size !== space.shape[0])
      throw context.invalid(
        `A has ${space.shape[0]} real rows, but ${name} has ${spaceText(vector.space)} values.`,
      );
    return vector.data;
  });
  if (!offsets.some(Boolean))
    throw context.invalid(
      'offsets is 0 everywhere, so x and −x give the same intensities and the model gives x = 0.',
    );
  if (!entries.some(Boolean)) throw context.invalid('A is 0 everywhere, so b says nothing of x.');
  return { A: { data: entries, shape: space.shape }, offsets, b };
}

/** u ↦ (gain·top(u), copy·u): a block's part in the measurements, and below that its part in X = Y. */
function constraintPart(top: Operator, gain: number, copy: number, range: Space, context: Context): Operator {
  const { vector } = context;
  const rows = top.range.size;
  return {
    domain: top.domain,
    range,
    properties: { norm: Math.hypot(gain * context.norm(top), copy) },
    apply(out, u) {
      const [head, tail] = [out.subarray(0, rows), out.subarray(rows)];
      top.apply(head, u);
      vector.scale(head, gain, head);
      if (copy === 0) tail.fill(0);
      else vector.scale(tail, copy, u);
    },
    adjoint(out, y) {
      top.adjoint(out, y.subarray(0, rows));
      vector.combine(out, gain, out, copy, copy === 0 ? out : y.subarray(rows));
    },
  };
}

/** `gain` is the mean square of A's entries, and `intensity` the mean of b. */
function noiseCost({ noise, rho }: Data, gain: number, intensity: number): Spec {
  if (noise === 'gaussian') return builtIn('squared-l2', { weight: 2 * (rho ?? 100 / (gain * intensity)) });
  return noise === 'cauchy'
    ? builtIn('l1', { weight: rho ?? 1 / gain })
    : builtIn('linf', { weight: rho ?? 30 / gain });
}

/** The mean of x and of the leading factors of X and of Y's sparsity² largest entries, each signed like x. */
function averaged(x: Float64Array, [X, Y]: Float64Array[], sparsity: number, context: Context): Float64Array {
  const n = x.length;
  const least = Y.map(Math.abs).sort()[Math.max(0, n * n - sparsity ** 2)];
  const mean = x.map((value) => value / 3);
  const [values, vectors] = [n, n * n].map((length) => new Float64Array(length));
  for (const matrix of [X, Y.map((value) => (Math.abs(value) >= least ? value : 0))]) {
    context.service(DECOMPOSITIONS).eigen(values, vectors, matrix, n, () => 1);
    const factor = vectors.subarray(0, n);
    const sign = context.vector.dot(factor, x) < 0 ? -1 : 1;
    context.vector.combine(mean, 1, mean, (sign * Math.sqrt(Math.max(values[0], 0))) / 3, factor);
  }
  return mean;
}

/**
 * Recovers a sparse real x from the intensities b = (Ax + offsets)², by lifting xxᵀ to a matrix X ⪰ 0: it minimises
 * tr X + τ‖X‖₁ + λ‖x‖₁ subject to aᵢᵀXaᵢ + 2·offsetsᵢ·aᵢᵀx + offsetsᵢ² = bᵢ. With `noise` the equations may miss,
 * at a cost. The blocks are the misses if any, x, X, and a copy Y of X that bears the ℓ1 norm. This is CAPReaL: Li, Chen and
 * Sun, "Inertial proximal ADMM for separable multi-block convex optimizations and compressive affine phase retrieval".
 *
 * @example const { x } = await affinePhaseRetrieval({ A, offsets, b, noise: 'gaussian' }).solve();
 */
export const affinePhaseRetrieval = defineProblemWith<AffinePhaseRetrievalFields>()({
  name: 'affine-phase-retrieval',
  summary: 'A sparse x from the intensities (Ax + offsets)², by a convex lifting.',
  options,
  create(data, context) {
    const { vector } = context;
    const { A, offsets, b } = readMeasurements(data, context);
    const [m, n] = A.shape;
    const gain = vector.dot(A.data, A.data) / (m * n);
    const intensity = vector.sumAbs(b) / m || 1;
    const lifting = context.operator(builtIn('lifting', { A }), null);
    const linear = context.operator(
      { ...A, data: A.data.map((value, i) => value * offsets[Math.floor(i / n)]) },
      null,
    );
    const { lambda = Math.sqrt(intensity / gain), kappa = context.norm(lifting) / 4, sparsity } = data;
    const range = spaceOf([m + n * n]);
    const block = (fn: Spec, top: Operator, factor: number, copy = 0) => ({
      fn,
      operator: constraintPart(top, factor, copy, range, context),
    });
    const trace = { data: new Float64Array(n * n).map((_, i) => Number(i % (n + 1) === 0)), shape: [n, n] };
    const misses = data.noise
      ? [block(noiseCost(data, gain, intensity), context.operator(builtIn('identity'), spaceOf([m])), -1)]
      : [];
    const first = misses.length * m;
    const rhs = new Float64Array(range.size);
    rhs.set(b.map((value, i) => value - offsets[i] ** 2));
    return {
      problem: {
        blocks: [
          ...misses,
          block(builtIn('l1', { weight: lambda }), linear, 2),
          block(builtIn('add-linear', { fn: builtIn('psd-cone'), slope: trace }), lifting, 0.5, kappa),
          block(builtIn('l1', { weight: data.tau }), lifting, 0.5, -kappa),
        ],
        rhs,
      },
      algorithm: builtIn('inertial-proximal-admm'),
      tolerance: 1e-4,
      present(variable) {
        const x = variable.slice(first, first + n);
        const [X, Y] = [0, 1].map((i) => variable.slice(first + n + i * n * n, first + n + (i + 1) * n * n));
        return { x: sparsity ? averaged(x, [X, Y], sparsity, context) : x, shape: [n], lifted: X };
      },
      variableOf(x) {
        if (x.length !== n)
          throw context.invalid(`the start has ${x.length} values, but A has ${n} columns.`);
        const variable = context.allocate(first + n + 2 * n * n);
        variable.set(x, first);
        for (let i = 0; i < 2 * n * n; i++) variable[first + n + i] = x[Math.floor(i / n) % n] * x[i % n];
        return variable;
      },
    };
  },
});
