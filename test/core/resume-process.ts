// Reads [{ options, resume }] from stdin, goes on with each lasso, and prints the last events.
import { readFileSync } from 'node:fs';
import { lasso } from '../../index.js';
import { regression } from './support.js';

const events = JSON.parse(readFileSync(0, 'utf8')).map(({ options, resume }) => {
  const { x, iteration, counts, warnings } = lasso(regression(), {
    ...options,
    resume: Buffer.from(resume, 'base64'),
  }).solveSync();
  return { x: [...x], iteration, counts, warnings };
});
console.log(JSON.stringify(events));
