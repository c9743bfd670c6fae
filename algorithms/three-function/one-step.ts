// The framework's four schemes with a single inner step, three of which were known before under their own names.
import { unsuitable } from '../../core/needs.js';
import {
  dualForwardBackward,
  dualOptions,
  dualThreeOperator,
  primalDualForwardBackward,
  primalDualOptions,
  primalDualThreeOperator,
} from './framework.js';

const oneStep = <Options>(options: Options): Options & { inner: 1 } => ({ ...options, inner: 1 });
const dual = { options: dualOptions.omit({ inner: true }), base: oneStep };
const primalDual = { options: primalDualOptions.omit({ inner: true }), base: oneStep };

/**
 * The primal-dual fixed-point method of Chen, Huang and Zhang.
 *
 * @example fusedLasso(data, { algorithm: 'pdfp' })
 */
export const pdfp = dualForwardBackward.derive(
  'pdfp',
  {},
  { summary: 'Dual forward-backward with one inner step.', ...dual },
);

/**
 * The method of Condat and of Vũ, with the primal step τγ/(1 + τ) and the dual step σ/γ.
 *
 * @example fusedLasso(data, { algorithm: 'condat-vu' })
 */
export const condatVu = primalDualForwardBackward.derive(
  'condat-vu',
  {},
  { summary: 'Primal-dual forward-backward with one inner step.', ...primalDual },
);

/**
 * Yan's primal-dual three-operator splitting.
 *
 * @example fusedLasso(data, { algorithm: 'pd3o' })
 */
export const pd3o = dualThreeOperator.derive(
  'pd3o',
  {},
  { summary: 'Dual three-operator splitting with one inner step.', ...dual },
);

/**
 * The new scheme of Tang, Wu and Zhu, for which no proof of convergence is known.
 *
 * @example fusedLasso(data, { algorithm: 'tang-wu-zhu' })
 */
export const tangWuZhu = primalDualThreeOperator.derive(
  'tang-wu-zhu',
  {},
  { summary: 'Primal-dual three-operator splitting with one inner step.', ...primalDual },
);

/**
 * Davis and Yin's splitting of f + g + h: x = prox_{γg}(z), z⁺ = z + prox_{γh}(2x − z − γ∇f(x)) − x. It is PD3O
 * with B = I, where the one inner step is exact.
 *
 * @example minimize({ smooth, regularizer: 'l1', composite: [{ fn: 'nonnegative' }] }, { algorithm: 'davis-yin' })
 */
export const davisYin = dualThreeOperator.derive(
  'davis-yin',
  (_, { form: { terms }, context }) => {
    if (terms.length > 1 || terms.some(({ operator }) => operator.properties?.identity !== 1)) {
      throw unsuitable(context, 'at most one composite term, without an operator');
    }
    return {};
  },
  {
    summary: 'Three-operator splitting of f(x) + g(x) + h(x).',
    options: dualOptions.pick({ step: true }),
    base: oneStep,
  },
);
