// The longest time for which a 512² TV solve holds the main thread, in a process where nothing has warmed it up.
import { tvDenoise } from 'proxflow';
import { lastValueFrom } from 'rxjs';
import { noisyCamera } from '../rows/images.js';
import { printTable } from '../table.js';

const image = await noisyCamera();

async function longestBlock(): Promise<number> {
  let [last, longest] = [performance.now(), 0];
  const tick = (): void => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick, 0);
  await lastValueFrom(tvDenoise({ image, lambda: 0.1 }, { emit: { everyMs: 16 } }));
  tick();
  clearInterval(timer);
  return longest;
}

printTable(
  ['TV denoising 512² on the main thread', 'Longest block, ms'],
  [
    ['The first run', await longestBlock()],
    ['The second', await longestBlock()],
  ],
);
