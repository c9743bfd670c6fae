import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { mpiCommand } from '../../bench/mpi-command.js';
import { writeNpy } from '../../io/index.js';
import { sleep } from '../core/support.js';

export const pathTo = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export const npyOf = (rows) =>
  writeNpy({ data: Float64Array.from(rows.flat()), shape: [rows.length, rows[0].length] });

function processesWith(mark) {
  return readdirSync('/proc').filter((id) => {
    try {
      return /^\d+$/.test(id) && readFileSync(`/proc/${id}/environ`, 'latin1').includes(mark);
    } catch {
      // It has ended, or is somebody else's.
      return false;
    }
  });
}

/** Runs `node ...args` on `ranks` ranks, and checks that the job ends by itself and leaves no process behind. */
export async function mpiexec(launcher, ranks, args, { env = {}, cwd = undefined } = {}) {
  const mark = randomUUID();
  const [command, ...rest] = [...mpiCommand(launcher, ranks), ...args];
  const child = spawn(command, rest, {
    cwd,
    env: { ...process.env, TSX_TSCONFIG_PATH: pathTo('../../tsconfig.json'), JOB: mark, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: 240_000,
  });
  const text = { out: '', err: '' };
  child.stdout.on('data', (chunk) => (text.out += chunk));
  child.stderr.on('data', (chunk) => (text.err += chunk));
  const [code] = await once(child, 'close');
  expect(child.killed, `It hung. ${text.err}`).to.equal(false);
  for (let waited = 0; waited < 50 && processesWith(mark).length > 0; waited++) await sleep(100);
  expect(processesWith(mark), 'processes left behind').to.deep.equal([]);
  return { code, ...text };
}
