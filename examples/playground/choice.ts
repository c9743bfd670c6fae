// An algorithm with its variants: as a spec and as code.
import { inertial, linearized, relaxed, type Spec } from 'proxflow';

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

// A few of each family; `listPlugins({ kind: 'algorithm' })` has them all. The menus are written out because
// finding them by trial is slow: `describe()` sets up every other algorithm to word its refusal.

/** These take a term behind an operator, such as TV, and blocks too. */
export const SPLITTING_METHODS = [
  'admm',
  'chambolle-pock',
  'condat-vu',
  'inexact-alm',
  'jacobi-proximal-admm',
  'pd3o',
];

/** These take the lasso. */
export const LASSO_METHODS = [
  ...SPLITTING_METHODS,
  'cgist',
  'coordinate-descent',
  'douglas-rachford',
  'fista',
  'forward-backward',
  'sparsa',
  'twist',
  'working-set',
].sort();
