// The peak memory of denoising a 4096² image, in image-sized float64 arrays, the input included.
import { seededRandom, sheppLogan, tvDenoise } from 'proxflow';
import { watchMemory } from '../memory.js';
import { printTable } from '../table.js';

const image = sheppLogan(4096);
const random = seededRandom(1);
image.data.forEach((value, i) => (image.data[i] = value + 0.1 * random.normal()));
const peak = watchMemory();
const { status, iteration, elapsedMs } = await tvDenoise({ image, lambda: 0.1 }).solve();
printTable(
  ['Workload', 'Status', 'Iterations', 'Seconds', 'Peak, images'],
  [['TV denoising 4096²', status, iteration, elapsedMs / 1000, 1 + peak() / image.data.byteLength]],
);
