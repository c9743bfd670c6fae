import type { ArrayInput, Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import type { CompositeTerm, PosedProblem } from '../../core/contracts/problem.js';
import { option, z } from '../../core/schema.js';
import { entryCount, spaceOf } from '../../core/space.js';
import { builtIn } from '../../core/spec.js';
import { defineProblem } from '../define.js';
import { readScan, type Scan } from './kspace.js';
import { misfitFields, misfitOf, oneMisfit } from './misfit.js';
import { sensitivitiesOf } from './sensitivities.js';

const IMAGE_TOLERANCE = 1e-4;

const options = z
  .strictObject({
    kspace: option.array().describe('complex, height × width or coils × height × width'),
    mask: option
      .array('image')
      .optional()
      .describe('not 0 at the sampled frequencies; by default, where kspace is not 0'),
    sensitivities: option
      .array()
      .optional()
      .describe("each coil's map; by default from the centre of k-space"),
    centred: z
      .boolean()
      .default(false)
      .describe('frequency 0 is in the middle of kspace and mask, and not first'),
    real: z.boolean().default(false).describe('the image is real'),
    ...misfitFields,
    tv: z.number().nonnegative().default(1).describe("the total variation's share of the penalty"),
    wavelet: z.number().nonnegative().default(0).describe("the Haar details' share of the penalty"),
    form: z.enum(['primal', 'dual']).default('primal').describe('the dual has one block for each term'),
  })
  .refine(...oneMisfit)
  .refine(({ tv, wavelet }) => tv + wavelet > 0, 'tv or wavelet must be above 0');

type Data = z.output<typeof options>;

/** K, which weighs the image by each coil's map, transforms it and keeps the samples; and those samples. */
function encodingOf(
  { shape, coils, mask }: Scan,
  maps: ArrayInput[] | undefined,
  space: Space,
  context: Context,
): { operator: Operator; b: ArrayInput } {
  const select = context.operator(
    builtIn('select', { mask: { data: mask, shape } }),
    spaceOf(shape, { complex: true }),
  );
  const encode = (...weighting: unknown[]) =>
    builtIn('compose', { operators: [select, builtIn('fft'), ...weighting] });
  const operator = context.operator(
    maps
      ? builtIn('vstack', { operators: maps.map((values) => encode(builtIn('diagonal', { values }))) })
      : encode(),
    space,
  );
  const { size } = select.range;
  const data = context.allocate(operator.range.size);
  coils.forEach((coil, c) => select.apply(data.subarray(c * size, (c + 1) * size), coil));
  return { operator, b: { data, shape: operator.range.shape, complex: true } };
}

function penaltiesOf({ lambda = 1, tv, wavelet }: Data, space: Space, context: Context): CompositeTerm[] {
  const terms: CompositeTerm[] = [];
  if (tv > 0) {
    const operator = context.operator(builtIn('gradient', { edges: 'periodic' }), space);
    terms.push({ operator, fn: context.term(builtIn('l21', { weight: lambda * tv }), operator.range) });
  }
  if (wavelet > 0) {
    const operator = context.operator(builtIn('wavelet', { decimated: false }), space);
    const weights = new Float64Array(entryCount(operator.range)).fill(1, entryCount(space));
    terms.push({
      operator,
      fn: context.term(builtIn('l1', { weight: lambda * wavelet, weights }), operator.range),
    });
  }
  return terms;
}

/** The dual of min Σ hᵢ(Bᵢx) is min Σ hᵢ*(pᵢ) subject to Σ Bᵢ*pᵢ = 0, and its multiplier is −x. */
function dualOf(terms: CompositeTerm[], space: Space, { vector, allocate }: Context): PosedProblem {
  const images = terms.map(({ operator }) => allocate(operator.range.size));
  return {
    problem: {
      blocks: terms.map(({ fn, operator }) => ({
        fn: builtIn('conjugate', { fn }),
        operator: builtIn('adjoint', { operator }),
      })),
    },
    algorithm: builtIn('two-step-fixed-point'),
    present(_, multiplier) {
      const x = new Float64Array(space.size);
      if (multiplier) vector.scale(x, -1, multiplier);
      let objective = 0;
      terms.forEach(({ fn, operator }, i) => {
        if (fn.properties?.set) return;
        operator.apply(images[i], x);
        objective += fn.value!(images[i]);
      });
      return { x, shape: [...space.shape], complex: space.complex || undefined, objective };
    },
  };
}

/**
 * Reconstructs an image from some of its frequencies. With R(x) = tv·TV(x) + wavelet·‖Haar details of x‖₁, it
 * minimises ½‖Kx − b‖² + λR(x), or without `lambda`, R(x) subject to ‖Kx − b‖ ≤ σ. K weighs x by each coil's
 * sensitivity, takes the unitary DFT and keeps the sampled frequencies. TV is isotropic, with periodic edges.
 *
 * @example const { x, shape } = await mriReconstruct({ kspace, centred: true, lambda: 0.01 }).solve();
 */
export const mriReconstruct = defineProblem({
  name: 'mri-reconstruct',
  summary: 'An image from undersampled k-space, by total variation and wavelets, for one coil or several.',
  options,
  create(data, context) {
    const { lambda, form } = data;
    const scan = readScan(data, context);
    const space = spaceOf(scan.shape, { complex: !data.real });
    const maps = sensitivitiesOf(scan, data.sensitivities, context);
    const { operator, b } = encodingOf(scan, maps, space, context);
    const penalties = penaltiesOf(data, space, context);
    const terms = [...penalties, { operator, fn: context.term(misfitOf(data, b), operator.range) }];
    if (form === 'dual') return { ...dualOf(terms, space, context), tolerance: IMAGE_TOLERANCE };
    return {
      problem: lambda
        ? { smooth: builtIn('least-squares', { A: operator, b }), composite: penalties }
        : { composite: terms },
      // Without maps every operator is diagonal in Fourier space, where ADMM solves its system at once.
      algorithm: builtIn(maps ? 'chambolle-pock' : 'relaxed-admm'),
      tolerance: IMAGE_TOLERANCE,
    };
  },
});
