import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const source = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

// The playground runs on the library's sources. An app that has installed proxflow needs no configuration.
export default defineConfig({
  base: './',
  resolve: {
    alias: { 'proxflow/worker': source('hosts/worker/index.ts'), proxflow: source('index.ts') },
  },
});
