import { defineProx, prox, type Context } from 'proxflow';

/** Runs `work` with a plugin's context, which is how the public API hands out the kernels and their memory. */
export function withKernels<Result>(work: (context: Context) => Result): Result {
  let result: Result | undefined;
  const borrower = defineProx({
    name: 'borrower',
    create(_, context) {
      result = work(context);
      return { prox: () => undefined };
    },
  });
  prox(borrower, [0]);
  return result as Result;
}
