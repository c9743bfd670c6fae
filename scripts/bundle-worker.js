// Replaces the default worker in dist/ by a bundle that imports nothing. A development server such as Vite's serves
// a dependency's worker file as it is, and a browser cannot load the CommonJS packages that it would import.
import { build } from 'vite';

const outDir = 'dist/hosts/worker';

await build({
  configFile: false,
  logLevel: 'warn',
  build: {
    outDir,
    emptyOutDir: false,
    minify: false,
    license: { fileName: 'entry.licenses.md' },
    lib: { entry: `${outDir}/entry.js`, formats: ['es'], fileName: 'entry' },
  },
});
