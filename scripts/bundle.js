// Makes the bundles in dist/ from the compiled modules, which stay as they are for users' own bundlers.
import { chmodSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'vite';

const { exports, dependencies, bin } = JSON.parse(readFileSync('package.json', 'utf8'));
const WORKER = 'dist/hosts/worker/entry.js';

/** Workers are found beside the file that starts them, so every chunk goes into one folder. */
function bundleForNode(outDir, input, packages) {
  const output = { entryFileNames: '[name].js', chunkFileNames: 'chunk-[name]-[hash].js' };
  return build({
    configFile: false,
    logLevel: 'warn',
    ssr:
      packages === 'inside'
        ? { noExternal: true, resolve: { conditions: ['es2015', 'module', 'node'] } }
        : { external: Object.keys(dependencies) },
    build: {
      ssr: true,
      outDir,
      target: 'node20',
      license: packages === 'inside' && { fileName: 'licenses.md' },
      rolldownOptions: { input: { ...input, entry: WORKER }, output },
    },
  });
}

// Node takes about a millisecond for each module that it loads, and there are hundreds. The library keeps its
// dependencies outside, so that its Observables and Containers are the user's own; the command need not.
const entries = Object.values(exports).filter(({ node }) => node);
await bundleForNode(
  'dist/node',
  Object.fromEntries(entries.map((entry) => [basename(entry.node, '.js'), entry.default])),
  'outside',
);
await bundleForNode('dist/command', { main: 'dist/cli/main.js', thread: 'dist/cli/thread.js' }, 'inside');
chmodSync(bin.proxflow, 0o755);

// A development server such as Vite's serves a dependency's worker file as it is, and a browser cannot load the
// CommonJS packages that it would import.
await build({
  configFile: false,
  logLevel: 'warn',
  build: {
    outDir: 'dist/hosts/worker',
    emptyOutDir: false,
    minify: false,
    license: { fileName: 'entry.licenses.md' },
    lib: { entry: WORKER, formats: ['es'], fileName: 'entry' },
  },
});
