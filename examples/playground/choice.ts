// An algorithm with its variants: as a spec, as code, and which ones a problem allows.
import { inertial, linearized, PluginError, relaxed, type Spec } from 'proxflow';
import { asyncScheduler, filter, scheduled, type Observable } from 'rxjs';
import type { Experiment } from './scene.js';

/** By their names in `describe().variants`, innermost first. */
export const VARIANTS = {
  linearization: { helper: 'linearized', apply: linearized },
  relaxation: { helper: 'relaxed', apply: relaxed },
  inertia: { helper: 'inertial', apply: inertial },
};

export type Variant = keyof typeof VARIANTS;

export interface Choice {
  readonly algorithm: string;
  readonly variants: readonly Variant[];
}

export const specOf = ({ algorithm, variants }: Choice): Spec =>
  variants.reduce<Spec>((base, variant) => VARIANTS[variant].apply(base), algorithm);

export const codeOf = ({ algorithm, variants }: Choice): string =>
  variants.reduce((base, variant) => `${VARIANTS[variant].helper}(${base})`, `'${algorithm}'`);

export const nameOf = (choice: Choice): string => codeOf(choice).replaceAll("'", '');

/** A few of each family. `listPlugins({ kind: 'algorithm' })` has them all. */
const SHORTLIST = [
  'admm',
  'cgist',
  'chambolle-pock',
  'condat-vu',
  'coordinate-descent',
  'douglas-rachford',
  'fista',
  'forward-backward',
  'inexact-alm',
  'jacobi-proximal-admm',
  'pd3o',
  'sparsa',
  'twist',
  'working-set',
];

function accepts(experiment: Experiment, algorithm: string): boolean {
  try {
    experiment.pipeline({ algorithm }).describe();
    return true;
  } catch (error) {
    if (error instanceof PluginError) return false;
    throw error;
  }
}

/** The algorithms that accept a problem. `describe()` sets a run up on this thread, so each gets a task of its own. */
export const algorithmsFor = (experiment: Experiment): Observable<string> =>
  scheduled(SHORTLIST, asyncScheduler).pipe(filter((algorithm) => accepts(experiment, algorithm)));
