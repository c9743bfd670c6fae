// The properties that a rule inherits from the functions that it is built on.
import { nameOf } from '../../core/context/adopt.js';
import type { Context } from '../../core/contracts/context.js';
import type { Prox, Term, TermProperties } from '../../core/contracts/term.js';

/** How a prox that calls the prox of each of `terms` is found: as roughly as the roughest of them. */
export function proxQuality(...terms: readonly Term[]): TermProperties {
  const all = terms.map((term) => term.properties ?? {});
  const accuracy = (['heuristic', 'iterative'] as const).find((level) =>
    all.some((each) => each.accuracy === level),
  );
  const tolerance = Math.max(...all.map((each) => each.tolerance ?? 0));
  return {
    ...(accuracy && { accuracy }),
    ...(tolerance > 0 && { tolerance }),
    ...(all.some((each) => each.asynchronous) && { asynchronous: true }),
  };
}

/** A lower bound on the curvature: μ when strongly convex, −ρ when weakly convex, and −Infinity when unknown. */
export function leastCurvature({ properties = {} }: Term): number {
  if (properties.strongConvexity) return properties.strongConvexity;
  return properties.convex ? 0 : -(properties.weakConvexity ?? Infinity);
}

/** The claims that follow from a lower bound on the curvature; NaN, as from 0·∞, claims nothing. */
export function convexityOf(curvature: number): TermProperties {
  return {
    convex: curvature >= 0,
    strongConvexity: curvature > 0 ? curvature : undefined,
    weakConvexity: curvature < 0 && curvature > -Infinity ? -curvature : undefined,
  };
}

/** Refuses a function that has no prox. */
export function withProx(term: Term, context: Context): Prox {
  if (!term.prox) throw context.invalid(`${nameOf(term)} has no prox, which this rule needs.`);
  return term as Prox;
}
