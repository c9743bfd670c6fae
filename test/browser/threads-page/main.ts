// What threads.browser.ts runs in the page.
import { firstValueFrom } from 'rxjs';
import { threads } from '../../../hosts/threads/index.js';
import { minimize } from '../../../index.js';

const executor = threads(3);

/** Cancels one run first, so that the second shows that the pool has survived it. */
globalThis.solve = async ({ problem, options }) => {
  await firstValueFrom(minimize(problem, { ...options, executor, maxIterations: Infinity }));
  const { x, warnings } = await minimize(problem, { ...options, executor }).solve();
  return { x: [...x], warnings };
};
