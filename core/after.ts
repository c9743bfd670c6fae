/** Whether a prox or a stage has handed back a promise. */
export function isPending(result: unknown): result is PromiseLike<unknown> {
  return typeof (result as PromiseLike<unknown> | undefined)?.then === 'function';
}

/**
 * Runs `next` once a call that may be asynchronous has finished, at once if it was not.
 *
 * @example prox: (out, x, step) => after(inner.prox(out, x, step), () => vector.scale(out, 2, out))
 */
export function after(result: unknown, next: () => unknown): unknown {
  return isPending(result) ? result.then(next) : next();
}

/** Calls `visit` for 0 … count − 1 in order, waiting for those calls that are asynchronous. */
export function inTurn(count: number, visit: (index: number) => unknown, from = 0): unknown {
  for (let index = from; index < count; index++) {
    const result = visit(index);
    if (isPending(result)) return result.then(() => inTurn(count, visit, index + 1));
  }
  return undefined;
}
