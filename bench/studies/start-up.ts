// The time from starting a process to its end, best of five.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { printTable } from '../table.js';

function bestMs(command: string, ...args: string[]): number {
  const times = Array.from({ length: 5 }, () => {
    const began = performance.now();
    execFileSync(command, args, { stdio: 'ignore' });
    return performance.now() - began;
  });
  return Math.min(...times);
}

const folder = mkdtempSync(join(tmpdir(), 'proxflow-bench-'));
const table = join(folder, 'small.csv');
writeFileSync(table, 'a,b,y\n1,0,2\n0,2,0.1\n1,1,2.1\n2,0,4\n');
const node = (...args: string[]): number => bestMs(process.execPath, ...args);
printTable(
  ['Process', 'ms'],
  [
    ['Node alone', node('-e', '0')],
    ['Importing `proxflow/core`', node('-e', "import('proxflow/core')")],
    ['Importing `proxflow`', node('-e', "import('proxflow')")],
    [
      '`proxflow lasso small.csv`',
      node('dist/command/main.js', 'lasso', table, '--target', 'y', '--lambda', '0.5'),
    ],
    [
      "Python importing scikit-learn's lasso",
      bestMs(process.env.PYTHON ?? '/usr/bin/python3', '-c', 'from sklearn.linear_model import Lasso'),
    ],
  ],
);
rmSync(folder, { recursive: true });
