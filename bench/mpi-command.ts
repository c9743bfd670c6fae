// The command of an MPI job on this machine: on loopback, and in a network namespace of its own where one can be made.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

export const LAUNCHERS = {
  MPICH: 'env UCX_TLS=self,sm mpiexec.mpich -hosts 127.0.0.1 -localhost 127.0.0.1 -iface lo -launcher fork',
  'Open MPI':
    'mpiexec.openmpi --allow-run-as-root --oversubscribe --bind-to none --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo',
};

/** Node, able to run the sources. Through the tsx command, a rank would lose its line to the launcher. */
export const NODE = [
  process.execPath,
  '--import',
  pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href,
];

function isolation(): string[] {
  const prefixes = ['-n', '-rn'].map((flags) => [
    'unshare',
    flags,
    'sh',
    '-c',
    'ip link set lo up && exec "$@"',
    'sh',
  ]);
  return prefixes.find(([command, ...args]) => spawnSync(command, [...args, 'true']).status === 0) ?? [];
}

export function mpiCommand(launcher: keyof typeof LAUNCHERS, ranks: number): string[] {
  return [...isolation(), ...LAUNCHERS[launcher].split(' '), '-n', String(ranks), ...NODE];
}
