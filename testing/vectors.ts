// Slow and obvious arithmetic, so that the kit shares none with what it checks.
import type { Random } from '../core/contracts/services.js';

export type Vector = readonly number[];
export type Rows = readonly Vector[];

export const sum = (x: Vector): number => x.reduce((total, value) => total + value, 0);
export const dot = (x: Vector, y: Vector): number => x.reduce((total, value, i) => total + value * y[i], 0);
export const norm = (x: Vector): number => Math.sqrt(dot(x, x));
export const sumAbs = (x: Vector): number => sum(x.map(Math.abs));
export const times = (factor: number, x: Vector): number[] => x.map((value) => factor * value);
/** x + factor·y */
export const plus = (x: Vector, factor: number, y: Vector): number[] =>
  x.map((value, i) => value + factor * y[i]);
export const minus = (x: Vector, y: Vector): number[] => plus(x, -1, y);
export const distance = (x: Vector, y: Vector): number => norm(minus(x, y));
export const listOf = <Item>(length: number, item: (index: number) => Item): Item[] =>
  Array.from({ length }, (_, index) => item(index));
export const zeros = (length: number): number[] => listOf(length, () => 0);
export const normals = (random: Random, length: number, scale = 1): number[] =>
  listOf(length, () => scale * random.normal());
export const multiply = (A: Rows, x: Vector): number[] => A.map((row) => dot(row, x));
export const transposed = (A: Rows): number[][] => A[0].map((_, j) => A.map((row) => row[j]));
export const identical = (x: ArrayLike<number>, y: ArrayLike<number>): boolean =>
  x.length === y.length && Array.from(x).every((value, i) => Object.is(value, y[i]));

/** Power iteration: the unit vector that a symmetric `map` stretches most, approximately. */
export function mostStretched(map: (x: Vector) => Vector, start: Vector, rounds: number): Vector {
  let x = times(1 / norm(start), start);
  for (let round = 0; round < rounds; round++) {
    const image = map(x);
    if (!(norm(image) > 0 && norm(image) < Infinity)) break;
    x = times(1 / norm(image), image);
  }
  return x;
}
