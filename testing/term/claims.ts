// A check for each of the TermProperties.
import { ensure, ensureClose, type Checks } from '../failure.js';
import { distance, listOf, minus, plus, type Vector } from '../vectors.js';
import { SLACK, type Subject } from './subject.js';

/** f − (modulus/2)‖·‖² lies below its chords, both long and short ones. */
function ensureConvex(subject: Subject, modulus: number, complaint: string): void {
  if (!subject.term.value) return;
  const points = subject.domain();
  points.forEach((x, index) => {
    for (const [offset, reach] of [1, 1, 1, 0.3, 0.05].entries()) {
      const far = points[(index + 1 + 5 * offset) % points.length];
      const y = plus(x, reach, minus(far, x));
      const [atX, atY] = [subject.value(x), subject.value(y)];
      const middle = subject.value(plus(x, 0.5, minus(y, x)));
      const most = (atX + atY) / 2 - (modulus / 8) * distance(x, y) ** 2;
      const slack = (SLACK + subject.inaccuracy) * (Math.abs(atX) + Math.abs(atY) + 1);
      ensure(middle <= most + slack, complaint, { 'f at the midpoint': middle, 'its limit': most, x, y });
    }
  });
}

function separable(subject: Subject): void {
  const { claims, term, width, entries, sandbox } = subject;
  if (!claims.separable) return;
  /** x and y after exchanging some of their entries. */
  const exchanged = (x: Vector, y: Vector): Vector[] => {
    const pivot = sandbox.random.integer(entries);
    const kept = (i: number): boolean => Math.floor(i / width) % 2 === pivot % 2;
    return [x.map((v, i) => (kept(i) ? v : y[i])), y.map((v, i) => (kept(i) ? v : x[i]))];
  };
  const total = (pair: Vector[]): number => subject.value(pair[0]) + subject.value(pair[1]);
  for (const [index, x] of (term.value ? subject.domain() : []).entries()) {
    const y = subject.domain().at(index - 1)!;
    const pair = { before: total([x, y]), after: total(exchanged(x, y)) };
    ensureClose('exchanging entries changes f(x) + f(y)', pair, { x, y }, subject.agreement);
  }
  for (const { x, step } of term.prox ? subject.trials() : []) {
    const y = x.map((value, i) => (i < width ? value : 3 * sandbox.random.normal()));
    const [u, v] = [x, y].map((point) => subject.prox(point, step).slice(0, width));
    const complaint = 'the first entry of the prox depends on the others';
    ensureClose(complaint, { 'at x': u, 'at y': v }, { x, y, step }, subject.agreement);
  }
}

function symmetric(subject: Subject): void {
  const { claims, term, width, entries, sandbox } = subject;
  if (!claims.symmetric || !term.value) return;
  for (const x of subject.domain()) {
    const order = listOf(entries, (entry) => ({ entry, key: sandbox.random.uniform() }));
    const y = order
      .sort((first, second) => first.key - second.key)
      .flatMap(({ entry }) => {
        const sign = sandbox.random.integer(2) * 2 - 1;
        return listOf(width, (part) => sign * x[entry * width + part]);
      });
    const pair = { 'f(x)': subject.value(x), 'f(y)': subject.value(y) };
    ensureClose('permuting entries and changing signs changes f', pair, { x, y }, subject.agreement);
  }
}

function set(subject: Subject): void {
  if (!subject.claims.set || !subject.term.value) return;
  for (const x of subject.domain()) {
    const value = subject.value(x);
    ensure(value === 0, "a set's value must be 0 or Infinity", { value, x });
  }
}

export const claimChecks: Checks<Subject> = {
  convex(subject) {
    if (subject.claims.convex) ensureConvex(subject, 0, 'f is not convex');
  },
  strongConvexity(subject) {
    const { strongConvexity: modulus } = subject.claims;
    if (modulus) ensureConvex(subject, modulus, `f − (${modulus}/2)‖·‖² is not convex`);
  },
  weakConvexity(subject) {
    const { weakConvexity: modulus } = subject.claims;
    if (modulus !== undefined) ensureConvex(subject, -modulus, `f + (${modulus}/2)‖·‖² is not convex`);
  },
  separable,
  symmetric,
  set,
};
