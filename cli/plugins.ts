import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { PluginError } from '../core/errors.js';
import type { ContainerPart } from '../core/registry/container.js';
import { createContainer } from '../problems/index.js';
import type { Invocation } from './invocation.js';

function locate(name: string): string {
  if (existsSync(name)) return resolve(name);
  try {
    return createRequire(resolve('package.json')).resolve(name);
  } catch {
    throw new PluginError(`--plugin ${name}: there is no such file, and no such package is installed here.`);
  }
}

/** The plugins among a module's exports; it may export other things too. */
function partsIn(exported: unknown): ContainerPart[] {
  if (Array.isArray(exported)) return exported.flatMap(partsIn);
  const { definition, load, kind } = Object(exported) as Record<string, unknown>;
  const registrable = definition || (typeof exported === 'function' ? kind : typeof load === 'function');
  return registrable ? [exported as ContainerPart] : [];
}

async function importParts(path: string): Promise<ContainerPart[]> {
  const exports = (await import(pathToFileURL(path).href).catch((error: unknown) => {
    throw new PluginError(`--plugin ${path} cannot be loaded: ${String(error)}`);
  })) as Record<string, unknown>;
  // CommonJS exports arrive as the members of `default`.
  const parts = partsIn([Object.values(exports), Object.values(Object(exports.default) as object)]);
  if (parts.length === 0)
    throw new PluginError(`--plugin ${path} exports no plugin. Export what a define… call returns.`);
  return parts;
}

/** Finds `--plugin` ahead of the real parse, because the plugins decide which commands there are. */
export async function loadPlugins(
  args: readonly string[],
): Promise<Pick<Invocation, 'container' | 'pluginPaths'>> {
  const options = { plugin: { type: 'string', multiple: true } } as const;
  const { plugin = [] } = parseArgs({ args: [...args], options, strict: false }).values;
  const pluginPaths = plugin.filter((name) => typeof name === 'string').map(locate);
  return { container: createContainer(...(await Promise.all(pluginPaths.map(importParts)))), pluginPaths };
}
