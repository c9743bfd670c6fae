import { builtInModule } from '../core/registry/container.js';
import { variantPlugins } from '../core/variants.js';
import * as all from './all.js';

export * from './all.js';
export * from './vocabulary.js';

/** Binds every built-in algorithm, and the variants `inertial`, `relaxed` and `linearized`. */
export const algorithmsModule = /* @__PURE__ */ builtInModule(() => [
  ...Object.values(all),
  ...variantPlugins,
]);
