// Douglas-Rachford splitting on the governing sequence w, with the step γ = 1/penalty.
import type { Estimate, Setting, Stage } from '../../../core/contracts/algorithm.js';
import type { Context } from '../../../core/contracts/context.js';
import { unsuitable } from '../../../core/needs.js';
import { stage } from '../../../core/stage.js';
import { inclusionForm, type InclusionForm } from '../../forms/inclusion.js';
import { Balance, defaultPenalty, type Penalty } from '../balance.js';
import type { FixedPointState, FlatPoint } from '../fixed-point.js';

export class DouglasRachfordState implements FixedPointState {
  readonly form: InclusionForm;
  /** `answer` is the first resolvent's output, and `slope` that operator's value there. */
  readonly slots: { current: FlatPoint; last: FlatPoint; answer: Float64Array; slope: Float64Array };
  /** Scratch: the answer before this one. */
  readonly lastAnswer: Float64Array;
  readonly balance: Balance;

  constructor(
    readonly context: Context,
    readonly setting: Setting,
    penalty: Penalty | undefined,
  ) {
    const form = inclusionForm(context, setting, 1);
    if (!form.easy.resolvent || !form.hard.resolvent)
      throw unsuitable(context, 'a prox or resolvent of both parts');
    const [w, last, answer, slope, other] = Array.from({ length: 5 }, () =>
      context.allocate(setting.model.space.size),
    );
    this.form = form;
    this.lastAnswer = other;
    this.slots = context.slots({ current: { flat: w }, last: { flat: last }, answer, slope });
    if (setting.start.x) {
      answer.set(setting.start.x);
      if (setting.model.form !== 'inclusion') form.slopeAt(slope, setting.start);
      context.vector.scale(slope, -1, slope);
    }
    const rule = penalty ?? defaultPenalty([form.easy.term, form.hard.term], 'residual-balancing');
    this.balance = new Balance(context, setting, rule, () => form.suggestPenalty(), {
      primal: () => answer,
      dual: () => slope,
      typical: () => form.typical(),
    });
    context.vector.combine(w, 1, answer, 1 / this.balance.penalty, slope);
  }

  get residual(): { size: number; scale: number } {
    return this.balance.residual;
  }

  estimate(): Estimate {
    return this.form.report(this.slots.answer);
  }
}

/** y = J_{γB}(w) */
export function resolveFirst(): Stage<DouglasRachfordState> {
  return stage(({ slots, lastAnswer, form, balance }) => {
    lastAnswer.set(slots.answer);
    return form.easy.resolvent!(slots.answer, slots.last.flat, 1 / balance.penalty);
  });
}

/** x = J_{γA}(2y − w), into the new point. */
export function resolveReflection(): Stage<DouglasRachfordState> {
  return stage(({ slots: { current, last, answer }, form, balance, context }) => {
    context.vector.combine(current.flat, 2, answer, -1, last.flat);
    return form.hard.resolvent!(current.flat, current.flat, 1 / balance.penalty);
  });
}

/** w⁺ = w + x − y. When the rule changes γ, w is moved so that it still stands for the same y and B(y). */
export function governAndAdapt(): Stage<DouglasRachfordState> {
  return stage(({ slots: { current, last, answer, slope }, lastAnswer, balance, context: { vector } }) => {
    const { penalty } = balance;
    const mismatch = Math.sqrt(vector.squaredDistance(current.flat, answer));
    const move = Math.sqrt(vector.squaredDistance(answer, lastAnswer));
    vector.combine(lastAnswer, penalty, last.flat, -penalty, answer);
    const slopeMove = Math.sqrt(vector.squaredDistance(lastAnswer, slope)) / penalty;
    slope.set(lastAnswer);
    // The step x − y splits into a move of y and one of γB(y), which are ADMM's dual and primal residuals.
    const angle = move + slopeMove > 0 ? Math.atan2(move, slopeMove) : Math.PI / 4;
    const scale = Math.max(vector.norm(answer), vector.norm(current.flat));
    balance.record(
      mismatch * Math.cos(angle),
      scale,
      penalty * mismatch * Math.sin(angle),
      vector.norm(slope),
    );
    vector.addDifference(current.flat, last.flat, 1, current.flat, answer);
    const factor = balance.retune();
    if (factor !== 1)
      for (const { flat } of [current, last]) vector.addDifference(flat, answer, 1 / factor, flat, answer);
  });
}
