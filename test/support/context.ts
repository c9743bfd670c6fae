import { withContext as lend } from '../../core/context/with-context.js';
import { solverContainer } from '../../problems/container.js';

/** Runs `work` with a root context that knows every built-in plugin. */
export function withContext(work, options = {}) {
  return lend('test', { container: solverContainer(), ...options }, work);
}
