import { edit } from './algorithm.js';
import type { AlgorithmState, Assembly, Edits, Setting, Variants } from './contracts/algorithm.js';
import type { Context } from './contracts/context.js';
import type { Spec, SpecObject } from './contracts/plugin.js';
import { definitionOf, helperOf } from './define.js';
import { PluginError } from './errors.js';
import { option, z } from './schema.js';
import { parseSpec } from './spec.js';

type Offered = Required<Variants<AlgorithmState>>;

/** A plugin that takes a base algorithm and edits it where the base says that the variant enters. */
function defineVariant<Shape extends z.ZodRawShape>(
  name: string,
  entry: keyof Offered,
  summary: string,
  shape: Shape,
  enter: (offered: Offered, options: z.output<z.ZodObject<Shape>>) => Edits<AlgorithmState>,
): ReturnType<typeof helperOf<'algorithm', Record<string, unknown>>> {
  return helperOf(
    definitionOf('algorithm', {
      name,
      summary,
      options: z.strictObject({ base: option.spec('algorithm').describe('the algorithm to vary'), ...shape }),
      create(
        options: z.output<z.ZodObject<Shape>> & { base: Spec; factor?: number },
        context: Context,
        setting: Setting,
      ): Assembly {
        const assembly = context.plugin('algorithm', options.base, {
          ...setting,
          variants: [...(setting.variants ?? []), entry],
          relaxation: options.factor ?? setting.relaxation,
        });
        const { [entry]: offered, ...others } = assembly.variants;
        if (!offered) {
          const rest = Object.entries(others).flatMap(([variant, has]) => (has ? [variant] : []));
          throw new PluginError(
            `${name}: '${parseSpec(options.base).name}' has no place for ${entry}. It offers ${rest.join(' and ') || 'no variants'}.`,
          );
        }
        return { ...edit(assembly, enter(assembly.variants as Offered, options), entry), variants: others };
      },
    }),
  );
}

const inertialPlugin = defineVariant(
  'inertial',
  'inertia',
  'Any algorithm with inertia, where that algorithm says it enters.',
  {
    rule: z
      .union([z.number(), option.spec('momentum')])
      .optional()
      .describe('a momentum rule or a constant'),
  },
  (offered, { rule }) => offered.inertia(rule),
);

const relaxedPlugin = defineVariant(
  'relaxed',
  'relaxation',
  'Any algorithm with its step stretched or shortened by a factor.',
  { factor: z.number().positive().default(1.3).describe('1 gives the base algorithm') },
  (offered, { factor }) => offered.relaxation(factor),
);

const linearizedPlugin = defineVariant(
  'linearized',
  'linearization',
  'Any ADMM with one prox in place of each block solve.',
  {},
  (offered) => offered.linearization(),
);

export const variantPlugins = [inertialPlugin, relaxedPlugin, linearizedPlugin];

/**
 * The base algorithm, started each iteration from x + β(x − x⁻). `rule` is a momentum rule or a constant β.
 *
 * @example lasso(data, { algorithm: inertial('admm', 0.2) })
 */
export function inertial(base: Spec, rule?: Spec | number): SpecObject {
  return inertialPlugin(rule === undefined ? { base } : { base, rule });
}

/**
 * The base algorithm with the step x⁺ = x + factor·(T(x) − x).
 *
 * @example lasso(data, { algorithm: relaxed('admm', 1.6) })
 */
export function relaxed(base: Spec, factor?: number): SpecObject {
  return relaxedPlugin(factor === undefined ? { base } : { base, factor });
}

/**
 * The base ADMM with β‖A(u − x)‖² replaced by β‖A‖²‖u − x‖², so that no block needs a linear solve.
 *
 * @example lasso(data, { algorithm: linearized('admm') })
 */
export function linearized(base: Spec): SpecObject {
  return linearizedPlugin({ base });
}
