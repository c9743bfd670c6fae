import { defer, ignoreElements, repeat, type Observable } from 'rxjs';
import { nextTask } from '../../core/run/next-task.js';
import { Mailbox } from './mailbox.js';
import type { Site } from './shared-heap.js';
import { helpedKernels } from './shared-kernels.js';

/** How long a helper keeps its thread from messages and other runs. */
const SLICE_MS = 5;
const SLEEP_MS = 50;

/** A helper's side of fork-join: plays the tapes that are offered at a site, for as long as it is subscribed to. */
export function assist({ memory, mailbox: buffer }: Site): Observable<never> {
  const mailbox = new Mailbox(buffer);
  const { kernels } = helpedKernels(memory);
  const slice = async (): Promise<void> => {
    const end = performance.now() + SLICE_MS;
    let wanted = false;
    while (performance.now() < end && mailbox.awaitOffer(SLICE_MS)) {
      wanted = true;
      mailbox.playOffered(kernels);
    }
    if (!wanted) await mailbox.sleep(SLEEP_MS);
    await new Promise<void>((resolve) => nextTask(resolve));
  };
  return defer(slice).pipe(repeat(), ignoreElements());
}
