import { ensure, ensureClose, type Checks } from '../failure.js';
import { distance, dot, identical, listOf, minus, plus, times, zeros, type Vector } from '../vectors.js';
import { ensureFilled, SLACK, STEPS, type Subject } from './subject.js';

const REACHES = [1, 0.3, 0.1, 1e-2, 1e-3];
const MOST_COORDINATES = 12;

/** Direct search for the least `cost`, from the prox's own answer u and from places far from it. */
function bestRival(subject: Subject, x: Vector, u: Vector, cost: (point: Vector) => number): Vector {
  const { space, width, entries, sandbox } = subject;
  let best = { point: u, cost: cost(u) };
  const offer = (point: Vector): void => {
    const offered = cost(point);
    if (offered < best.cost) best = { point, cost: offered };
  };
  [x, zeros(space.size), ...subject.domain()].forEach(offer);
  for (const step of [...STEPS, 0.5, 2.5, 20]) offer(subject.prox(x, step));

  const chosen = listOf(Math.min(entries, MOST_COORDINATES), (i) =>
    entries > MOST_COORDINATES ? sandbox.random.integer(entries) : i,
  );
  const withEntry = (entry: number, value: (i: number) => number): Vector =>
    best.point.map((kept, i) => (Math.floor(i / width) === entry ? value(i) : kept));
  // A non-convex function may have a lower basin anywhere between 0 and x.
  for (const entry of chosen)
    for (let tenth = 0; tenth <= 10; tenth++) offer(withEntry(entry, (i) => (tenth / 10) * x[i]));

  for (const reach of REACHES) {
    const length = reach * Math.sqrt(dot(x, x) / space.size);
    for (const sign of [1, -1]) {
      offer(plus(best.point, sign * reach, minus(x, best.point)));
      offer(times(1 + sign * reach, best.point));
      offer(plus(best.point, length, subject.draw()));
      for (const entry of chosen) {
        const direction = subject.draw();
        offer(withEntry(entry, (i) => best.point[i] + sign * length * (width > 1 ? direction[i] : 1)));
      }
      // Random moves leave a thin set, so these are brought back to it, and the way there is searched.
      const towards = minus(subject.prox(plus(best.point, length, subject.draw()), 1e-3), best.point);
      for (const part of [1, 0.1]) offer(plus(best.point, part, towards));
    }
  }
  return best.point;
}

function definition(subject: Subject): void {
  if (!subject.minimises) return;
  ensure(subject.term.value, "only a prox that declares accuracy: 'heuristic' may lack a value");
  for (const { x, step } of subject.trials()) {
    const cost = (point: Vector): number => step * subject.value(point) + distance(point, x) ** 2 / 2;
    const u = subject.prox(x, step);
    const least = cost(u);
    ensure(least < Infinity, 'the prox ends where the value is Infinity', { step, x, prox: u });
    const rival = bestRival(subject, x, u, cost);
    const allowed = subject.inaccuracy * Math.abs(least) + SLACK * (Math.abs(least) + dot(x, x) + dot(u, u));
    ensure(least <= cost(rival) + allowed, 'the prox does not minimise step·f(u) + ½‖u − x‖²', {
      step,
      'its cost': least,
      'a lower cost': cost(rival),
      x,
      prox: u,
      'the better u': rival,
    });
  }
}

function safety(subject: Subject): void {
  const { term, sandbox, space } = subject;
  if (!term.prox) return;
  for (const step of STEPS) {
    subject.prox(zeros(space.size), step);
    const x = subject.draw(2);
    const saved = sandbox.saveSlots();
    const first = subject.prox(x, step);
    subject.prox(subject.draw(2), 2 * step);
    sandbox.restoreSlots(saved);
    const second = subject.prox(x, step);
    const complaint = 'the prox remembers earlier calls outside context.slots, so checkpoints will miss it';
    ensure(identical(first, second), complaint, { first, second, x, step });
    sandbox.restoreSlots(saved);
    const inPlace = sandbox.writeInPlace('prox', (out, input) => term.prox!(out, input, step), x);
    const pair = { 'in place': inPlace, apart: first };
    ensureClose('the prox differs when out is x', pair, { x, step }, { tolerance: 1e-12, floor: 1 });
  }
}

function slots(subject: Subject): void {
  const { term, sandbox } = subject;
  if (!term.value) return;
  const [x] = subject.domain();
  const before = sandbox.saveSlots();
  subject.value(x);
  if (term.gradient) subject.gradient(x);
  const after = sandbox.saveSlots();
  ensure(identical(before, after), 'only the prox may change slots', { before, after, x });
}

export const proxChecks: Checks<Subject> = { safety, definition, slots };

/** An asynchronous prox works on copies, so it can harm nothing; but it must answer in full. */
export async function waitingSafety(subject: Subject): Promise<void> {
  const { size } = subject.space;
  for (const { x, step } of [...subject.trials(), { x: zeros(size), step: 1 }]) {
    const out = new Float64Array(size).fill(NaN);
    await subject.term.prox!(out, Float64Array.from(x), step);
    ensureFilled('prox', Array.from(out), { x, step });
  }
}
