import { after } from '../../core/after.js';
import type { Space } from '../../core/contracts/arrays.js';
import type { Context } from '../../core/contracts/context.js';
import type { Operator } from '../../core/contracts/operator.js';
import type { Conjugate, Hessian, Term } from '../../core/contracts/term.js';
import { convexityOf, leastCurvature, proxQuality } from './carried.js';
import { forgivingRounding } from './rounded-set.js';

/** The c > 0 of AA* = c·I (`rows`) and of A*A = c·I (`columns`), where they are declared. */
export function frameBounds({ properties = {} }: Operator): { rows?: number; columns?: number } {
  const squared = (properties.identity ?? 0) ** 2;
  return {
    rows: properties.orthogonalRows || squared || undefined,
    columns: properties.orthogonalColumns || squared || undefined,
  };
}

function hessianThrough({ hessian }: Term, operator: Operator): Hessian | undefined {
  if (!hessian || hessian.operator) return undefined;
  const { identity } = operator.properties ?? {};
  return identity === undefined ? { ...hessian, operator } : { weight: hessian.weight * identity ** 2 };
}

/** For AA* = A*A = c·I, the conjugate of f(Ax) is f*(Ay/c). */
function conjugateThrough(inner: Conjugate, operator: Operator, c: number, context: Context): Conjugate {
  const { value, scale, prox } = inner;
  const image = context.allocate(operator.range.size);
  const mapped = (y: Float64Array): Float64Array => {
    operator.apply(image, y);
    context.vector.scale(image, 1 / c, image);
    return image;
  };
  return {
    value: (y) => value(mapped(y)),
    scale: scale && ((y) => scale(mapped(y))),
    prox:
      prox &&
      ((out, y, step) => {
        prox(image, mapped(y), step / c);
        operator.adjoint(out, image);
      }),
  };
}

/** f(x) = outer(Ax). It has a prox when AA* = c·I, and a conjugate when A*A = c·I as well. */
export function throughOperator(outer: Term, operator: Operator, context: Context): Term {
  const { vector, allocate } = context;
  const { value, gradient, lipschitz, prox, conjugate, centre, properties = {} } = outer;
  const { rows, columns } = frameBounds(operator);
  const { identity } = operator.properties ?? {};
  if (identity === 1) return { ...outer, space: operator.domain, composed: { outer, operator } };

  const [image, result] = [allocate(operator.range.size), allocate(operator.range.size)];
  const imageOf = (x: Float64Array): Float64Array => {
    operator.apply(image, x);
    return image;
  };
  const curvature = leastCurvature(outer);
  const stretch = curvature < 0 ? context.norm(operator) ** 2 : (columns ?? 0);
  const term: Term & { space: Space } = {
    space: operator.domain,
    properties: {
      ...convexityOf(curvature * stretch),
      set: properties.set,
      complex: properties.complex,
      separable: Boolean(identity && properties.separable),
    },
    value: value && ((x) => value(imageOf(x))),
    gradient:
      gradient &&
      ((out, x) => {
        gradient(result, imageOf(x));
        operator.adjoint(out, result);
      }),
    lipschitz: lipschitz && (() => lipschitz() * context.norm(operator) ** 2),
    hessian: hessianThrough(outer, operator),
    composed: { outer, operator },
    centre: identity && centre ? centre.map((entry) => entry / identity) : undefined,
  };
  if (!rows || !prox) return term;

  const correction = allocate(columns ? 0 : operator.domain.size);
  const pullBack = (out: Float64Array, x: Float64Array): void => {
    if (columns) {
      operator.adjoint(out, result);
      return vector.scale(out, 1 / rows, out);
    }
    vector.combine(result, 1, result, -1, image);
    operator.adjoint(correction, result);
    vector.combine(out, 1, x, 1 / rows, correction);
  };
  return forgivingRounding(
    {
      ...term,
      properties: { ...term.properties, ...proxQuality(outer) },
      prox: (out, x, step) => after(prox(result, imageOf(x), rows * step), () => pullBack(out, x)),
      conjugate: columns && conjugate ? conjugateThrough(conjugate, operator, rows, context) : undefined,
    },
    context,
  );
}
