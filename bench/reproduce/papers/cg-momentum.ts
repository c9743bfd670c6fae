import { Matrix, solve } from 'ml-matrix';
import type { Spec } from '../../../core/contracts/plugin.js';
import type { Random } from '../../../core/contracts/services.js';
import { DivergenceError, minimize, sparseRecovery, type IterateEvent } from '../../../index.js';
import { applied, gaussianMatrix, NEVER_STOP, norm, relativeError, sparseSignal } from '../instances.js';
import { verdictOf, type Paper, type Row } from '../paper.js';
import { figuresRow, listed, meansOver, normOf, stepsOf, supportColumns, withinError } from '../recovery.js';
import type { LassoData } from '../recovery.js';

const CYCLE = 500;
const RULES = { FR: 'fletcher-reeves', PR: 'polak-ribiere', HS: 'hestenes-stiefel', DY: 'dai-yuan' };
/** The paper's FISTA and NAG run their momentum one index ahead of the usual. */
const accelerated = (step: number): Spec => ({
  use: 'fista',
  step,
  restart: false,
  momentum: { use: 'nesterov', lead: true },
});

/** The methods for a smooth function, all with the same fixed step. */
export function smoothMethods(step: number): Record<string, Spec> {
  const descent = (momentum: Spec | number): Spec => ({ use: 'momentum-descent', step, momentum });
  const conjugate = Object.entries(RULES).map(([name, rule]) => [`${name}GD`, descent(rule)] as const);
  return { GD: descent(0), GDM: descent(0.9), NAG: accelerated(step), ...Object.fromEntries(conjugate) };
}

/** Rosenbrock's function from (1.2, 1.2), until a move is shorter than 1e-8. */
export function descendRosenbrock(algorithm: Spec): IterateEvent {
  const smooth = {
    use: 'function',
    value: ([x, y]: Float64Array) => 100 * (y - x * x) ** 2 + (1 - x) ** 2,
    gradient: (out: Float64Array, [x, y]: Float64Array) =>
      out.set([-400 * x * (y - x * x) - 2 * (1 - x), 200 * (y - x * x)]),
  };
  // A floor above ‖x‖ makes the test an absolute one.
  const stop = { use: 'relative-change', tolerance: 1e-9, floor: 10 };
  return minimize({ smooth }, { algorithm, start: [1.2, 1.2], stop, maxIterations: 10_000 }).solveSync();
}

/** The relative error after `steps` on ½xᵀLx − xᵀ(e₁ − 1/n), where L is the Laplacian of a cycle. */
export function cycleError(algorithm: Spec, steps: number): number {
  const Q = { use: 'convolution', kernel: [-1, 2, -1], shape: [CYCLE] };
  const q = Array.from({ length: CYCLE }, (_, i) => 1 / CYCLE - (i === 0 ? 1 : 0));
  const best = q.map((_, i) => (i * (i - CYCLE)) / (2 * CYCLE) + (CYCLE ** 2 - 1) / (12 * CYCLE));
  const options = { algorithm, stop: NEVER_STOP, maxIterations: steps };
  return relativeError(minimize({ smooth: { use: 'quadratic', Q, q } }, options).solveSync().x, best);
}

export interface Constructed {
  readonly data: LassoData & { readonly penalty: string };
  readonly best: Float64Array;
}

/** Five non-zeros that are stationary: b = Ax + λy, for the shortest y whose A*y is the penalty's slope on them. */
export function constructed(random: Random, penalty: 'l1' | 'l1-minus-l2', lambda: number): Constructed {
  const raw = gaussianMatrix(random, 256, 1024);
  const length = normOf(raw);
  const A = { ...raw, data: raw.data.map((value) => value / length) };
  const best = sparseSignal(random, 1024, 5);
  const { support, columns } = supportColumns(A, best);
  const slopes = support.map((j) => Math.sign(best[j]) - (penalty === 'l1' ? 0 : best[j] / norm(best)));
  const y = columns.mmul(solve(columns.transpose().mmul(columns), Matrix.columnVector(slopes)));
  const b = applied(A, best).map((value, i) => value + lambda * y.get(i, 0));
  return { data: { A, b, lambda, penalty }, best };
}

const proximal = (momentum: Spec, guard: string, direction = 'move'): Spec => ({
  use: 'cg-momentum',
  step: 1,
  momentum,
  guard,
  direction,
});

export const METHODS = {
  ISTA: { use: 'forward-backward', step: 1 },
  FISTA: accelerated(1),
  APG: { use: 'monotone-apg', step: 1 },
  FR: proximal(RULES.FR, 'none'),
  PR: proximal(RULES.PR, 'none'),
  HS: proximal({ use: RULES.HS, negated: true }, 'none', 'recursion'),
  DY: proximal(RULES.DY, 'none'),
  'FR restart': proximal(RULES.FR, 'restart'),
  'DY restart': proximal(RULES.DY, 'restart'),
  'FR mapping': proximal(RULES.FR, 'mapping'),
  'DY mapping': proximal(RULES.DY, 'mapping'),
  DCA: { use: 'dca', step: 1, accuracy: 1e-6 },
} satisfies Record<string, Spec>;
type Method = keyof typeof METHODS;

/** The iterations to a relative error of 1e-8; Infinity if 2000 do not reach it. */
export function stepsToRecover({ data, best }: Constructed, method: Method): number {
  const options = { algorithm: METHODS[method], stop: withinError(best, 1e-8), maxIterations: 2000 };
  try {
    return stepsOf(sparseRecovery(data, options).solveSync());
  } catch (error) {
    if (error instanceof DivergenceError) return Infinity;
    throw error;
  }
}

/** The claim that each of `faster` needs fewer iterations than each of `slower`. */
function race(penalty: 'l1' | 'l1-minus-l2', faster: Method[], slower: Method[], paper: string): Row {
  const methods = [...faster, ...slower];
  const ours = meansOver(4, (random) => {
    const instance = constructed(random, penalty, 1e-2);
    return methods.map((method) => stepsToRecover(instance, method));
  });
  const bar = Math.min(...ours.slice(faster.length));
  return {
    claim: `${penalty === 'l1' ? 'ℓ1' : 'ℓ1 − ℓ2'}: ${faster.join(' / ')} ahead of ${slower.join(' / ')}`,
    paper,
    ours: listed(ours),
    reproduces: verdictOf(faster.map((_, i) => ours[i] < bar)),
  };
}

function cycleRow(): Row {
  const methods = smoothMethods(0.3);
  const errors = ['FRGD', 'NAG', 'GDM', 'GD'].map((name) => cycleError(methods[name], 3000));
  return {
    claim: 'Cycle, error at step 3000: FRGD / NAG / GDM / GD',
    paper: 'in rising order',
    ours: listed(errors),
    reproduces: verdictOf(errors.slice(1).map((error, i) => errors[i] < error)),
  };
}

function rosenbrockRow(paper: Record<string, number>): Row {
  const names = Object.keys(paper);
  const errors = names.map((name) => relativeError(descendRosenbrock(smoothMethods(1e-3)[name]).x, [1, 1]));
  return figuresRow(`Rosenbrock, error: ${names.join(' / ')}`, Object.values(paper), errors, 2);
}

export default {
  authors: 'Hu, Lou, Wang, Yan, Yang and Ye',
  title: 'Accelerated Sparse Recovery via Gradient Descent with Nonlinear Conjugate Gradient Momentum',
  run: () => [
    rosenbrockRow({ GD: 3.55e-3, GDM: 2.84e-3, NAG: 1.02e-3 }),
    rosenbrockRow({ FRGD: 7.08e-4, PRGD: 1.8e-2, HSGD: 0.168, DYGD: 9.01e-4 }),
    cycleRow(),
    race('l1', ['FR', 'DY'], ['FISTA', 'APG'], '0.068 / 0.093 / 0.157 / 0.181 s'),
    race('l1', ['FISTA'], ['PR', 'HS'], '0.157 / 0.266 / 0.161 s'),
    race('l1-minus-l2', ['FR', 'DY'], ['APG'], '0.0060 / 0.0060 / 0.0095 s'),
    race('l1-minus-l2', ['APG', 'PR', 'HS'], ['DCA'], '0.0095 / 0.0073 / 0.0110 / 0.0121 s'),
    race('l1', ['FR restart', 'DY restart', 'FR mapping', 'DY mapping'], ['FISTA'], 'not in the paper'),
  ],
} satisfies Paper;
