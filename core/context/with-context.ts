import { AllocationError } from '../../kernels/workspace.js';
import type { Context } from '../contracts/context.js';
import type { SolveOptions } from '../contracts/options.js';
import { isPending } from '../after.js';
import { InputError } from '../errors.js';
import { PluginContext } from './context.js';
import { Environment } from './environment.js';

/** Gives the one error of `kernels/` that users can cause its public type. */
export function publicError(error: unknown): unknown {
  if (!(error instanceof AllocationError)) return error;
  return new InputError(
    `The problem is too big: ${error.message}. Use a sparse matrix or a matrix-free operator.`,
  );
}

/** Lends a context for work outside a run, and frees its memory afterwards, when a promise has settled. */
export function withContext<Result>(
  name: string,
  options: Pick<SolveOptions, 'container' | 'backend'>,
  work: (context: Context) => Result,
): Result {
  const environment = new Environment(options);
  let waiting = false;
  try {
    const result = work(PluginContext.root(environment, environment.newBuild(), name));
    waiting = isPending(result);
    return waiting ? (Promise.resolve(result).finally(() => environment.release()) as Result) : result;
  } catch (error) {
    throw publicError(error);
  } finally {
    if (!waiting) environment.release();
  }
}
