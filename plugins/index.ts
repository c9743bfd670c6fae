import { DECOMPOSITIONS } from '../core/decompositions.js';
import { builtInModule } from '../core/registry/container.js';
import * as all from './all.js';

export * from './all.js';
export { DECOMPOSITIONS };

/** Binds every built-in function, rule and solver. */
export const pluginsModule = /* @__PURE__ */ builtInModule(() => Object.values(all));
