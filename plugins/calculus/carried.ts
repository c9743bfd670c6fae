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

/** Whether the prox is exact and does not wait, so that a value may be computed from it. */
export function isImmediate(term: Term): boolean {
  const { accuracy, asynchronous } = proxQuality(term);
  return !accuracy && !asynchronous;
}

/** Refuses a function whose prox cannot serve inside a value or a gradient. */
export function withPromptProx(term: Term, context: Context): Prox {
  const { accuracy, asynchronous } = proxQuality(term);
  if (asynchronous || accuracy === 'heuristic') {
    const fault = asynchronous ? 'asynchronous' : 'heuristic';
    throw context.invalid(`the prox of ${nameOf(term)} is ${fault}, so no value can be computed from it.`);
  }
  return withProx(term, context);
}

/** Refuses a function that is not declared to have a property. */
export function assertDeclared(term: Term, property: 'convex' | 'set', context: Context): void {
  if (term.properties?.[property]) return;
  throw context.invalid(
    `${nameOf(term)} must be ${property === 'set' ? 'a set' : property}. If it is, declare properties: { ${property}: true }.`,
  );
}

/** The claims that hold for a sum of `terms`, over one variable or over separate ones, if they hold for each. */
export function sharedClaims(terms: readonly Term[]): TermProperties {
  const all = (name: keyof TermProperties): boolean => terms.every((term) => term.properties?.[name]);
  return { separable: all('separable'), complex: all('complex'), set: all('set') };
}

/** One ability of each term, provided that every term has it. */
export function ofEach<Name extends keyof Term>(
  terms: readonly Term[],
  name: Name,
): NonNullable<Term[Name]>[] | undefined {
  return terms.every((term) => term[name]) ? terms.map((term) => term[name]!) : undefined;
}

/** The w of a Hessian w·I. */
export function isotropicWeight({ hessian }: Term): number | undefined {
  return hessian?.operator ? undefined : hessian?.weight;
}
