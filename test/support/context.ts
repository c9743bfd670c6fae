import { existsSync, readdirSync } from 'node:fs';
import { withContext as lend } from '../../core/context/with-context.js';
import { builtInModule, containerOf } from '../../core/registry/container.js';

const plugins = [];
for (const floor of ['operators', 'plugins']) {
  const root = new URL(`../../${floor}/`, import.meta.url);
  for (const folder of existsSync(root) ? readdirSync(root) : []) {
    const index = new URL(`${folder}/index.ts`, root);
    if (!existsSync(index)) continue;
    await import(index.href).then(
      (exports) => plugins.push(...Object.values(exports)),
      (error) => console.warn(`${floor}/${folder} does not load: ${error.message}`),
    );
  }
}
const container = containerOf([builtInModule(plugins)]);

/** Runs `work` with a root context that knows every built-in plugin. */
export function withContext(work, options = {}) {
  return lend('test', { container, ...options }, work);
}
