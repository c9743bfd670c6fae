// One face for Web Workers and Node worker threads. Node's module is asked for at run time, so bundlers never see it.

import { ProxflowError } from '../core/errors.js';

type NodeThreads = typeof import('node:worker_threads');

/** A Web Worker or a Node worker thread. */
export interface WorkerLike {
  postMessage(message: unknown, transfer: never[]): void;
  terminate(): unknown;
}

/** One end of the line between two threads. */
export interface Line<Sent> {
  send(message: Sent, transfer?: readonly ArrayBuffer[]): void;
}

/** A worker, as its owner sees it. */
export interface Thread<Sent> extends Line<Sent> {
  /** Whether the worker keeps a Node process alive. It does not until this says so. */
  keepAlive(wanted: boolean): void;
  terminate(): void;
}

/** A browser tells nobody when a worker ends, but it does release the worker's locks. */
const LIFELINE = 'proxflow:lifeline';

const locks = (): LockManager | undefined => (globalThis.navigator as Navigator | undefined)?.locks;

function nodeThreads(): NodeThreads | undefined {
  return (globalThis as { process?: Partial<NodeJS.Process> }).process?.getBuiltinModule?.(
    'node:worker_threads',
  );
}

/** Run from its sources, the library needs tsx, which Node 20 does not carry over into workers. */
function registerTsx(base: string): string {
  const path = process.getBuiltinModule('node:module').createRequire(base).resolve('tsx/esm/api');
  // Only the ES module build can register itself.
  const { href } = process.getBuiltinModule('node:url').pathToFileURL(path.replace(/\.cjs$/, '.mjs'));
  return `(await import(${JSON.stringify(href)})).register();`;
}

/**
 * Starts a worker on a module. Bundlers find a worker's file only in the literal form
 * `new Worker(new URL('./file.js', import.meta.url), { type: 'module' })`, so the caller writes that in `inBrowser`.
 * `file` is the same module for Node, relative to `base`.
 */
export function spawn(inBrowser: () => Worker, file: string, base: string): WorkerLike {
  return typeof Worker === 'undefined' ? spawnInNode(file, base) : inBrowser();
}

export function spawnInNode(file: string, base: string): WorkerLike {
  const threads = nodeThreads();
  if (!threads) throw new ProxflowError('Workers need a browser with Web Workers, or Node 20.16 or later.');
  const loader = base.endsWith('.ts') ? registerTsx(base) : '';
  const script = `(async () => { ${loader} await import(${JSON.stringify(new URL(file, base).href)}); })()`;
  // A worker inherits flags such as --input-type, which Node refuses for a file but not for a script.
  return new threads.Worker(script, { eval: true });
}

/** Listens to a worker. `died` is called at most once, and not after `terminate`. */
export function adopt<Sent, Received>(
  worker: WorkerLike,
  receive: (message: Received) => void,
  died: (error: ProxflowError) => void,
): Thread<Sent> {
  let ended = false;
  const terminate = (): void => {
    ended = true;
    worker.terminate();
  };
  const die = (how: string, cause?: unknown): void => {
    if (ended) return;
    terminate();
    died(new ProxflowError(`The worker died: ${how}`, { cause }));
  };
  const unreadable = (): void => die('one of its messages could not be read.');
  const node = 'unref' in worker ? (worker as unknown as InstanceType<NodeThreads['Worker']>) : undefined;
  if (node) {
    node.on('message', receive);
    node.on('messageerror', unreadable);
    node.on('error', (error) => die(String(error), error));
    node.on('exit', (code) => die(`it exited with code ${code}.`));
    node.unref();
  } else {
    const web = worker as Worker;
    web.addEventListener('message', ({ data }: MessageEvent<Received & { [LIFELINE]?: string }>) => {
      const lifeline = data[LIFELINE];
      if (lifeline) void locks()?.request(lifeline, () => die('it was closed.'));
      else receive(data);
    });
    web.addEventListener('messageerror', unreadable);
    web.addEventListener('error', (event) => {
      event.preventDefault();
      die(
        event.message ||
          "its script could not be loaded. Check its address and the page's worker-src policy.",
      );
    });
  }
  return {
    send: (message, transfer = []) => worker.postMessage(message, transfer as never[]),
    keepAlive: (wanted) => (wanted ? node?.ref() : node?.unref()),
    terminate,
  };
}

/** Takes a lock for the worker's life, and tells the owner. Where there are no locks, only errors tell of a death. */
function holdLifeline(): Promise<void> {
  const name = `${LIFELINE}:${crypto.getRandomValues(new Uint32Array(4)).join('-')}`;
  return new Promise((resolve) => {
    const holding = locks()?.request(name, () => {
      postMessage({ [LIFELINE]: name });
      resolve();
      return new Promise(() => undefined);
    });
    Promise.resolve(holding).then(
      () => resolve(),
      () => resolve(),
    );
  });
}

/** Inside a worker: listens to its owner. */
export function connectToOwner<Sent, Received>(receive: (message: Received) => void): Line<Sent> {
  const port = nodeThreads()?.parentPort;
  if (port) {
    port.on('message', receive);
    return { send: (message, transfer = []) => port.postMessage(message, transfer) };
  }
  if (!('WorkerGlobalScope' in globalThis)) throw new ProxflowError('This must be called inside a worker.');
  const watched = holdLifeline();
  addEventListener('message', ({ data }: MessageEvent<Received>) => void watched.then(() => receive(data)));
  return { send: (message, transfer = []) => postMessage(message, { transfer: [...transfer] }) };
}
