// Reductions among threads. Each writes its values to a desk of its own; after a barrier each adds up all desks in
// the order of their ranks, so all get the same bits. Two banks of desks alternate, which saves a second barrier.
import type { Communicator } from '../../core/contracts/services.js';
import { ProxflowError } from '../../core/errors.js';
import { communicatorOf } from '../team.js';

/** A thread's place at one run's shared memory. */
export interface Seat {
  readonly memory: SharedArrayBuffer;
  readonly rank: number;
  readonly size: number;
}

/** Longer messages go in pieces. A desk also holds the message's length, and ends on a cache line. */
const PIECE = 2 ** 14;
const DESK = PIECE + 8;
const CONTROL_BYTES = 128;
/** The barrier's words, on separate cache lines. The round rises in twos, since its lowest bit means "closed". */
const [ARRIVED, ROUND] = [0, 16];
const CLOSED = 1;
/** About as long as it takes to wake a sleeping thread. */
export const SPINS = 20_000;

const controlOf = (memory: SharedArrayBuffer): Int32Array => new Int32Array(memory, 0, CONTROL_BYTES / 4);

export function openMemory(size: number): SharedArrayBuffer {
  return new SharedArrayBuffer(CONTROL_BYTES + 2 * size * DESK * Float64Array.BYTES_PER_ELEMENT);
}

/** Makes every thread that waits for the others, now or later, throw. */
export function closeMemory(memory: SharedArrayBuffer): void {
  Atomics.or(controlOf(memory), ROUND, CLOSED);
  Atomics.notify(controlOf(memory), ROUND);
}

const outOfStep = (): ProxflowError =>
  new ProxflowError('The threads fell out of step. Every plugin must act alike on all of them.');

function barrierOf({ memory, size }: Seat): () => void {
  const control = controlOf(memory);
  let round = 0;
  return () => {
    if (Atomics.add(control, ARRIVED, 1) === size - 1) {
      Atomics.store(control, ARRIVED, 0);
      Atomics.add(control, ROUND, 2);
      Atomics.notify(control, ROUND);
    }
    let now = Atomics.load(control, ROUND);
    for (let spins = 0; now === round; spins++) {
      if (spins >= SPINS) Atomics.wait(control, ROUND, round);
      now = Atomics.load(control, ROUND);
    }
    if (now === (round | CLOSED)) throw outOfStep();
    round = (round + 2) | 0;
  };
}

type Merge = (values: Float64Array, start: number, count: number, desk: Float64Array) => void;

const add: Merge = (values, start, count, desk) => {
  for (let i = 0; i < count; i++) values[start + i] += desk[i];
};

const keepLarger: Merge = (values, start, count, desk) => {
  for (let i = 0; i < count; i++) values[start + i] = Math.max(values[start + i], desk[i]);
};

export function communicatorAt(seat: Seat): Communicator {
  const { memory, rank, size } = seat;
  const barrier = barrierOf(seat);
  const bank = (first: number): Float64Array[] =>
    Array.from(
      { length: size },
      (_, k) => new Float64Array(memory, CONTROL_BYTES + 8 * (first + k) * DESK, DESK),
    );
  const banks = [bank(0), bank(size)];

  const reduce = (values: Float64Array, merge: Merge, neutral: number): void => {
    for (let start = 0; start < values.length; start += PIECE) {
      const count = Math.min(PIECE, values.length - start);
      const [desks] = banks.reverse();
      desks[rank].set(count === values.length ? values : values.subarray(start, start + count));
      desks[rank][PIECE] = values.length;
      barrier();
      values.fill(neutral, start, start + count);
      for (const desk of desks) {
        if (desk[PIECE] !== values.length) throw outOfStep();
        merge(values, start, count, desk);
      }
    }
  };
  return communicatorOf({
    rank,
    size,
    sum: (values) => reduce(values, add, 0),
    max: (values) => reduce(values, keepLarger, -Infinity),
  });
}
