import type { SpecObject } from '../../core/contracts/plugin.js';
import type { Problem } from '../../core/contracts/problem.js';
import type { Random } from '../../core/contracts/services.js';
import type { Vector } from '../vectors.js';

/** How a case is posed. None of it changes the answer, but for the factor `x`. */
export interface Units {
  /** Multiplies the solution. */
  readonly x: number;
  /** Multiplies the matrix, where the family allows it. */
  readonly operator: number;
  /** Multiplies the whole objective. */
  readonly weight: number;
  /** Applied to a function that the algorithm cannot do without. */
  readonly wrap: (term: SpecObject) => SpecObject;
}

export const PLAIN_UNITS: Units = { x: 1, operator: 1, weight: 1, wrap: (term) => term };

/** A small problem whose solution is known without the library. */
export interface Case {
  readonly problem: Problem;
  readonly solution: Vector;
  /** The objective without its constraints; an inclusion has none. */
  readonly objective?: (x: Vector) => number;
  /** How far x is from meeting the constraints, relative to the sizes in them. */
  readonly violation?: (x: Vector) => number;
  /** No duality gap need exist, so `'converged'` promises only small residuals. */
  readonly uncertified?: boolean;
}

export type Pose = (random: Random, units: Units) => Case;

export interface Family {
  readonly pose: Pose;
  /** Degenerate members, which an algorithm may refuse but must not get wrong. */
  readonly edges?: Readonly<Record<string, Pose>>;
  /** The solution alone proves itself optimal, so a run that starts there has nothing to do. */
  readonly selfCertifying?: boolean;
}
