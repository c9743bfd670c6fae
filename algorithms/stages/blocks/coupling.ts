// A smooth term c(x₁ … xₙ) across the blocks enters each step by its gradient at the newest values.
import type { BlockSolver, BlockStep } from '../../../core/contracts/solvers.js';
import { unsuitable } from '../../../core/needs.js';
import type { BlockState } from './state.js';

/** Sets a step's slope to the coupling's gradient in that block. */
export function couplingSlope(state: BlockState): (step: BlockStep, i: number) => void {
  const { coupling } = state.form;
  const slopes = state.blocks.map(({ operator }) =>
    state.context.allocate(coupling ? operator.domain.size : 0),
  );
  return (step, i) => {
    if (!coupling) return;
    coupling.gradient(slopes[i], state.newest, i);
    step.slope = slopes[i];
  };
}

/** The last block's step with the coupling itself in it, by the coupling's prox; nothing where that cannot be had. */
export function solveWithCoupling(state: BlockState): BlockSolver | undefined {
  const { coupling } = state.form;
  const { vector } = state.context;
  const index = state.blocks.length - 1;
  const { fn, operator, set } = state.blocks[index];
  const scale = operator.properties?.orthogonalColumns;
  if (!coupling) return undefined;
  if (!coupling.prox || scale === undefined || set || fn.hessian?.weight !== 0 || !fn.properties?.set) {
    throw unsuitable(
      state.context,
      "a coupling with a prox, and a last block with the function 'zero' and orthogonal columns",
    );
  }
  return {
    exact: true,
    solve(out, { x, pull, penalty, damping }) {
      const length = 1 / (penalty * scale + damping);
      operator.adjoint(out, pull);
      vector.combine(out, 1, x, -length, out);
      return coupling.prox!(out, out, length, state.newest, index);
    },
  };
}
