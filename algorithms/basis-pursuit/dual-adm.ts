import { defineAlgorithm } from '../../core/algorithm.js';
import { unsuitable } from '../../core/needs.js';
import { z } from '../../core/schema.js';
import { builtIn } from '../../core/spec.js';
import { demandSoleConstraint } from '../forms/constraint.js';
import { primalDualForm } from '../forms/primal-dual.js';
import { begin } from '../stages/fixed-point.js';
import { expectProven } from '../stages/momentum.js';
import {
  adaptSteps,
  correctPrimal,
  dualStep,
  HybridGradientState,
  primalStep,
} from '../stages/primal-dual/steps.js';

/**
 * Yang and Zhang's ADMM on the dual of basis pursuit, for AA* = c·I: z = clip(A*y + x/β), y = the prox of the
 * constraint's conjugate, x ← x − γβ(z − A*y).
 *
 * @example basisPursuit({ A: partialDct, b }, { algorithm: 'dual-adm' })
 */
export const dualAdm = defineAlgorithm({
  name: 'dual-adm',
  summary: 'ADMM on the dual of basis pursuit, for an operator with orthonormal rows.',
  options: z.strictObject({
    beta: z
      .number()
      .positive()
      .optional()
      .describe('a fixed penalty β of the dual problem; adaptive by default'),
    gamma: z.number().positive().default(1.618).describe('the factor γ of the step in x'),
  }),
  state(context, setting, { beta, gamma }) {
    const { operator, b } = demandSoleConstraint(context, setting.model);
    const scale = operator.properties?.orthogonalRows;
    if (!scale) throw unsuitable(context, 'an operator that declares orthogonal rows');
    expectProven(context, gamma < (1 + Math.sqrt(5)) / 2, 'γ below (1 + √5)/2');
    const dualStep = beta === undefined ? builtIn('adaptive-primal-dual') : 1 / (beta * scale);
    const state = new HybridGradientState(context, setting, primalDualForm(context, setting.model, 'prox'), {
      dualStep,
    });
    state.setProduct(1 / scale);
    const { x } = state.slots.current;
    if (!setting.start.x) {
      operator.adjoint(x, b);
      context.vector.scale(x, 1 / scale, x);
    }
    return state;
  },
  stages: ({ gamma }) => ({
    begin: begin<HybridGradientState>(),
    primal: primalStep(),
    dual: dualStep('new'),
    correct: correctPrimal(gamma),
    steps: adaptSteps(),
  }),
});
