import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Hessian, Term } from '../../core/contracts/term.js';
import { convexityOf, isotropicWeight, leastCurvature, ofEach, sharedClaims } from './carried.js';
import { gradientAtZero, spaceOfSlice } from './operand.js';

type Write = (out: Float64Array, x: Float64Array) => unknown;

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

/** The sum of what each of `writers` writes. */
function together(writers: readonly Write[], space: Space, { allocate, vector }: Context): Write {
  const part = allocate(space.size);
  return (out, x) => {
    writers[0](out, x);
    for (let i = 1; i < writers.length; i++) {
      writers[i](part, x);
      vector.combine(out, 1, out, 1, part);
    }
  };
}

function productWith({ weight, operator, symmetric }: Hessian, { allocate, vector }: Context): Write {
  if (!operator) return (out, x) => vector.scale(out, weight, x);
  const image = allocate(operator.range.size);
  return (out, x) => {
    operator.apply(image, x);
    if (!symmetric) operator.adjoint(out, image);
    vector.scale(out, weight, symmetric ? image : out);
  };
}

function summedHessian(hessians: readonly Hessian[], space: Space, context: Context): Hessian {
  if (hessians.every(({ operator }) => !operator))
    return { weight: total(hessians.map(({ weight }) => weight)) };
  const apply = together(
    hessians.map((hessian) => productWith(hessian, context)),
    space,
    context,
  );
  const operator = context.operator({ domain: space, range: space, apply, adjoint: apply }, space);
  return { weight: 1, operator, symmetric: true };
}

/** Σ fᵢ(x), with the abilities that add up; a prox does not. */
export function summed(terms: readonly Term[], space: Space, context: Context): Term {
  const values = ofEach(terms, 'value');
  const gradients = ofEach(terms, 'gradient');
  const curvatures = ofEach(terms, 'curvature');
  const constants = ofEach(terms, 'lipschitz');
  const hessians = ofEach(terms, 'hessian');
  const slices = ofEach(terms, 'slice');
  const hessian = hessians && summedHessian(hessians, space, context);
  const bend = isotropicWeight({ hessian });
  const gradient = gradients && together(gradients, space, context);
  return {
    space,
    properties: {
      ...sharedClaims(terms),
      ...convexityOf(total(terms.map(leastCurvature))),
      symmetric: terms.every((term) => term.properties?.symmetric),
    },
    value: values && ((x) => values.reduce((sum, value) => sum + value(x), 0)),
    gradient,
    curvature: curvatures && together(curvatures, space, context),
    lipschitz: constants && (() => total(constants.map((constant) => constant()))),
    hessian,
    centre: bend && gradient ? gradientAtZero(gradient, -1 / bend, space, context) : undefined,
    slice:
      slices &&
      ((start, end) =>
        summed(
          slices.map((slice) => slice(start, end)),
          spaceOfSlice(space, start, end),
          context,
        )),
  };
}
