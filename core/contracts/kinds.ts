import type { Assembly, Setting } from './algorithm.js';
import type { Space } from './arrays.js';
import type { Operator } from './operator.js';
import type { Model, PosedProblem } from './problem.js';
import type {
  AcceptanceRule,
  MomentumRule,
  MomentumSubject,
  PenaltyRule,
  PenaltySubject,
  StepRule,
  StepSubject,
  StoppingRule,
} from './rules.js';
import type { Block, BlockSolver, InnerProblem, InnerSolver, LinearSolver, LinearSystem } from './solvers.js';
import type { Coupling, Monotone, Prox, Smooth } from './term.js';

/** What `create` returns, for each kind of plugin. */
export interface Instances {
  operator: Operator;
  prox: Prox;
  smooth: Smooth;
  coupling: Coupling;
  monotone: Monotone;
  step: StepRule;
  penalty: PenaltyRule;
  momentum: MomentumRule;
  stop: StoppingRule;
  acceptance: AcceptanceRule;
  'block-solver': BlockSolver;
  'linear-solver': LinearSolver;
  'inner-solver': InnerSolver;
  algorithm: Assembly;
  problem: PosedProblem;
}

export type Kind = keyof Instances;

/** The third argument of `create`: what the plugin will work on. */
export interface Subjects {
  operator: undefined;
  prox: undefined;
  smooth: undefined;
  /** The space of each block. */
  coupling: readonly Space[];
  monotone: undefined;
  step: StepSubject;
  penalty: PenaltySubject;
  momentum: MomentumSubject;
  stop: Model;
  acceptance: undefined;
  'block-solver': Block;
  'linear-solver': LinearSystem;
  'inner-solver': InnerProblem;
  algorithm: Setting;
  problem: undefined;
}
