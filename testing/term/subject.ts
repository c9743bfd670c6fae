import type { Space } from '../../core/contracts/arrays.js';
import type { Term, TermProperties } from '../../core/contracts/term.js';
import { ensure } from '../failure.js';
import type { Sandbox } from '../sandbox.js';
import { listOf, normals, times, type Vector } from '../vectors.js';

/** A step of 1 alone would hide mistakes of scaling. */
export const STEPS = [0.1, 1, 7];
export const SCALES = [0.2, 1, 5];
/** Sets admit points that miss them by rounding, so no comparison of values can be tighter. */
export const SLACK = 1e-8;
const UNSTATED_TOLERANCE = 1e-6;

/** A term under test, with its calls on plain arrays. */
export class Subject {
  readonly claims: TermProperties;
  /** The float64 values of one entry. */
  readonly width: number;
  readonly entries: number;
  #domain: Vector[] | undefined;

  constructor(
    readonly sandbox: Sandbox,
    readonly term: Term,
    readonly space: Space,
  ) {
    this.claims = term.properties ?? {};
    this.width = space.complex ? 2 : 1;
    this.entries = space.size / this.width;
  }

  /** Whether the prox claims to minimise. */
  get minimises(): boolean {
    return Boolean(this.term.prox) && this.claims.accuracy !== 'heuristic';
  }

  /** The relative error that the prox may have in its objective. */
  get inaccuracy(): number {
    return this.claims.accuracy === 'iterative' ? (this.claims.tolerance ?? UNSTATED_TOLERANCE) : 0;
  }

  /** How closely two ways to one prox must agree: an objective within ε puts the point within √(2ε). */
  get agreement(): { tolerance: number; floor: number } {
    return { tolerance: SLACK + 3 * Math.sqrt(this.inaccuracy), floor: 1 };
  }

  draw(scale = 1): number[] {
    return normals(this.sandbox.random, this.space.size, scale);
  }

  value(x: Vector): number {
    const value = this.sandbox.read('value', this.term.value!, x);
    ensure(typeof value === 'number' && value > -Infinity, 'value must be a number or Infinity', {
      value,
      x,
    });
    return value;
  }

  prox(x: Vector, step: number): number[] {
    const u = this.sandbox.write('prox', (out, input) => this.term.prox!(out, input, step), x);
    ensureFilled('prox', u, { x, step });
    return u;
  }

  gradient(x: Vector): number[] {
    return this.sandbox.write('gradient', this.term.gradient!, x);
  }

  /** Each step with a fresh point of each scale. */
  trials(): { x: Vector; step: number }[] {
    return STEPS.flatMap((step) => SCALES.map((scale) => ({ x: this.draw(scale), step })));
  }

  /** Points where f is finite: random ones, and the prox's, which lie on its kinks and edges. */
  domain(): readonly Vector[] {
    if (this.#domain) return this.#domain;
    const drawn = SCALES.flatMap((scale) => listOf(3, () => this.draw(scale)));
    const candidates = [
      ...drawn,
      ...drawn.map((x) => times(0.7, x.map(Math.abs))),
      ...(this.term.prox ? this.trials().map(({ x, step }) => this.prox(x, step)) : []),
    ];
    const inside = candidates.filter((x) => this.value(x) < Infinity);
    ensure(inside.length > 0, 'value is Infinity at every point that was tried', { 'one of them': drawn[0] });
    return (this.#domain = inside);
  }
}

export function ensureFilled(call: string, out: Vector, input: Record<string, unknown>): void {
  const complaint = `${call} must write a finite number to each entry of out, whatever out held`;
  ensure(out.every(Number.isFinite), complaint, { out, ...input });
}
