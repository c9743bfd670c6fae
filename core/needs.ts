import { nameOf } from './context/adopt.js';
import type { Context } from './contracts/context.js';
import type { Model } from './contracts/problem.js';
import type { Term } from './contracts/term.js';
import { PluginError } from './errors.js';

/** The algorithm cannot solve this problem. The run adds the names of those that can. */
export class Unsuitable extends PluginError {}

const ABILITIES = {
  value: ['have a value', (term) => term.value],
  gradient: ['have a gradient', (term) => term.gradient],
  lipschitz: ['have a Lipschitz constant', (term) => term.lipschitz],
  prox: ['have a synchronous prox', (term) => term.prox && !term.properties?.asynchronous],
  'any-prox': ['have a prox', (term) => term.prox],
  'entry-prox': ['have a prox for each entry', (term) => term.entryProx],
  'elastic-net': ['have the form of a real ℓ1 or elastic-net penalty', (term) => term.elasticNet],
  quadratic: ['have a constant Hessian', (term) => term.hessian],
  'least-squares': [
    'have the form ½‖Ax − b‖²',
    (term) => term.composed?.outer.hessian && !term.composed.outer.hessian.operator,
  ],
  columns: [
    'have the form loss(Ax) with a real dense or sparse A',
    (term) => term.composed?.operator.matrix && term.composed.outer.curvature,
  ],
} satisfies Record<string, [string, (term: Term) => unknown]>;

/** Something that an algorithm may need from a term. `'any-prox'` admits an asynchronous one. */
export type Ability = keyof typeof ABILITIES;

/** What an algorithm for composite problems needs of each part. Without `composite` it takes no such terms. */
export interface Needs {
  readonly smooth?: readonly Ability[];
  readonly regularizer?: readonly Ability[];
  readonly composite?: readonly Ability[];
}

/** The error of an algorithm that lacks something in the problem: "fista: needs …". */
export function unsuitable(context: Context, need: string): PluginError {
  return new Unsuitable(context.invalid(`needs ${need}.`).message);
}

/** `role` says where the term stands, as in "the regularizer". */
export function demand(context: Context, term: Term, role: string, abilities: readonly Ability[]): void {
  for (const ability of abilities) {
    const [what, has] = ABILITIES[ability];
    if (!has(term)) throw unsuitable(context, `${role} to ${what}, and '${nameOf(term)}' does not`);
  }
}

export function demandOfModel(context: Context, model: Model, needs: Needs): void {
  if (model.form !== 'composite')
    throw unsuitable(
      context,
      `a composite problem, not one with ${model.form === 'blocks' ? 'blocks' : 'an inclusion'}`,
    );
  if (model.smooth) demand(context, model.smooth, 'the smooth term', needs.smooth ?? []);
  if (model.regularizer) demand(context, model.regularizer, 'the regularizer', needs.regularizer ?? []);
  for (const { fn } of model.composite) {
    if (!needs.composite)
      throw unsuitable(
        context,
        `a problem f(x) + g(x), but this one also has '${nameOf(fn)}' behind an operator`,
      );
    demand(context, fn, 'each composite term', needs.composite);
  }
}
