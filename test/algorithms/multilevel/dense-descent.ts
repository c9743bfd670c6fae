import { applied } from '../../../bench/reproduce/instances.js';

export function bitReversed(length) {
  return length === 1 ? [0] : [0, 1].flatMap((odd) => bitReversed(length / 2).map((j) => 2 * j + odd));
}

export const natural = (length) => Array.from({ length }, (_, j) => j);

export const shrink = (threshold) => (entry, step) => {
  const size = Math.hypot(...entry);
  return entry.map((value) => (size > step * threshold ? value * (1 - (step * threshold) / size) : 0));
};

export const positivePart = ([value]) => [Math.max(value, 0)];

export const dot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);

/** The images of the unit vectors. A complex entry has two. */
export function columnsOf(A, size) {
  return natural(size).map((j) =>
    applied(
      A,
      Float64Array.from({ length: size }, (_, i) => +(i === j)),
    ),
  );
}

/** Textbook coordinate descent on (weight/2)‖Ax − b‖² + Σ φⱼ(xⱼ), column by column. */
export function denseDescent({ columns, b, start, order, prox, sweeps, weight = 1 }) {
  const x = Float64Array.from(start);
  const width = x.length / order.length;
  const rest = b.map((value, i) => value - columns.reduce((sum, column, j) => sum + column[i] * x[j], 0));
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (const index of order) {
      const own = natural(width).map((part) => width * index + part);
      const square = dot(columns[own[0]], columns[own[0]]);
      const targets = own.map((j) => x[j] + dot(columns[j], rest) / square);
      prox(targets, 1 / (weight * square), index).forEach((value, part) => {
        const j = own[part];
        columns[j].forEach((entry, i) => (rest[i] -= entry * (value - x[j])));
        x[j] = value;
      });
    }
  }
  return x;
}
