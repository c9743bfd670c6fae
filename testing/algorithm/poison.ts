import type { SpecObject } from '../../core/contracts/plugin.js';
import type { Prox, Term } from '../../core/contracts/term.js';
import { defineProx } from '../../core/define.js';
import { parseSpec } from '../../core/spec.js';

type Writer = (out: Float64Array, ...rest: never[]) => unknown;

/** Makes a term return NaN from the moment that it is `active`, leaving its abilities as they were. */
export class Poison {
  active = false;
  /** Whether anything has been handed a NaN. */
  delivered = false;

  /** `inValue` spoils the value too, for algorithms that read a term's structure and never call it. */
  constructor(readonly inValue: boolean) {}

  readonly wrap = (spec: SpecObject): SpecObject =>
    defineProx({
      name: parseSpec(spec).name,
      create: (_, context) => this.#spoiled(context.term(spec)) as Prox,
    })();

  #spoiled(term: Term): Term {
    const { value, conjugate, composed, slice } = term;
    return {
      ...term,
      value: value && ((x) => (this.inValue && this.#strikes() ? NaN : value(x))),
      prox: this.#writer(term.prox),
      gradient: this.#writer(term.gradient),
      entryProx: this.#writer(term.entryProx),
      conjugate: conjugate && { ...conjugate, prox: this.#writer(conjugate.prox) },
      composed: composed && { ...composed, outer: this.#spoiled(composed.outer) },
      slice: slice && ((start, end) => this.#spoiled(slice(start, end))),
    };
  }

  #writer<Call extends Writer>(call: Call | undefined): Call | undefined {
    const spoiled: Writer = (out, ...rest) => {
      call!(out, ...rest);
      if (this.#strikes()) out.fill(NaN);
    };
    return call && (spoiled as Call);
  }

  #strikes(): boolean {
    this.delivered ||= this.active;
    return this.active;
  }
}
