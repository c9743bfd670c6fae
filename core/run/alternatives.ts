import { PluginContext } from '../context/context.js';
import type { Environment } from '../context/environment.js';
import type { Setting } from '../contracts/algorithm.js';
import { ProxflowError } from '../errors.js';
import { specOf } from '../spec.js';

/** The registered algorithms that accept a problem with their default options, found by setting each one up. */
export function algorithmsFor(setting: Setting, environment: Environment): string[] {
  return environment.registry.list(['algorithm']).flatMap((definition) => {
    const build = environment.newBuild();
    try {
      PluginContext.root(environment, build, 'trial').plugin(
        'algorithm',
        specOf(definition),
        setting,
        setting.model.space,
      );
      return [definition.name];
    } catch (error) {
      if (error instanceof ProxflowError) return [];
      throw error;
    } finally {
      build.release();
    }
  });
}
