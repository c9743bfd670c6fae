// Solves basis pursuit at n = 2²⁰ in a process of its own, and prints how far its memory grew, in vectors of that length.
import {
  applied,
  partialDct,
  randomSign,
  relativeError,
  seededRandom,
  sparseSignal,
} from '../../../bench/reproduce/instances.js';
import { basisPursuit } from '../../../index.js';

const length = 2 ** 20;
const before = process.memoryUsage.rss();
const random = seededRandom(1);
const A = partialDct(random, length / 4, length);
const truth = sparseSignal(random, length, 5000, randomSign);
const { status, x } = basisPursuit({ A, b: applied(A, truth) }, { tolerance: 1e-4 }).solveSync();
const vectors = (1024 * process.resourceUsage().maxRSS - before) / (8 * length);
console.log(JSON.stringify({ status, error: relativeError(x, truth), vectors }));
