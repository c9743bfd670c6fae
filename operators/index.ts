import { TRANSFORMS } from '../core/transforms.js';
import { builtInModule } from '../core/registry/container.js';
import * as all from './all.js';

export * from './all.js';
export { TRANSFORMS };

/** Binds every built-in operator. */
export const operatorsModule = /* @__PURE__ */ builtInModule(() => Object.values(all));
