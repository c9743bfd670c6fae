import type { StandardSchemaV1 } from '@standard-schema/spec';
import type {
  AlgorithmState,
  Assembly,
  Edits,
  Setting,
  Stage,
  Stages,
  Variants,
} from './contracts/algorithm.js';
import type { Context } from './contracts/context.js';
import type { Helper } from './contracts/plugin.js';
import { definitionOf, helperOf, type UncheckedOptions } from './define.js';
import { PluginError } from './errors.js';
import { demandOfModel, type Needs } from './needs.js';
import { suggestion } from './registry/nearest.js';
import { validate } from './validate.js';

/** An algorithm as its author writes it: a state, and the stages of one iteration. */
export interface AlgorithmSource<State extends AlgorithmState, Options, Input> {
  readonly name: string;
  readonly summary?: string;
  readonly options?: StandardSchemaV1<Input, Options>;
  readonly override?: boolean;
  /** Raise it when the slots change their meaning; older checkpoints then become warm starts. */
  readonly version?: number;
  /** For an algorithm that takes only composite problems. Others rewrite the problem in `state`. */
  readonly needs?: Needs;
  readonly state: (context: Context, setting: Setting, options: NoInfer<Options>) => State;
  readonly stages: (options: NoInfer<Options>, state: NoInfer<State>) => Stages<NoInfer<State>>;
  readonly variants?: (options: NoInfer<Options>, state: NoInfer<State>) => Variants<NoInfer<State>>;
}

/** What a derived algorithm may have of its own. */
export interface Derivation<BaseInput, Options, Input> {
  readonly summary?: string;
  /** Its options; the base's by default. */
  readonly options?: StandardSchemaV1<Input, Options>;
  /** The options that the base is given, from those. */
  readonly base?: (options: NoInfer<Options>) => BaseInput;
}

export interface AlgorithmHelper<State extends AlgorithmState, Options, Input> extends Helper<
  'algorithm',
  Input
> {
  /**
   * A new algorithm: this one with stages added, replaced or removed.
   *
   * @example
   * const logged = fista.derive('logged-fista', { after: { descent: tap(({ step }) => steps.push(step)) } });
   */
  derive<OwnOptions = Options, OwnInput = Input>(
    name: string,
    edits: Edits<State> | ((options: NoInfer<OwnOptions>, state: State) => Edits<State>),
    derivation?: Derivation<Input, OwnOptions, OwnInput>,
  ): AlgorithmHelper<State, OwnOptions, OwnInput>;
}

/** The assembly with edited stages. A stage given without a name is called `name`. */
export function edit<State extends AlgorithmState>(
  assembly: Assembly<State>,
  edits: Edits<State>,
  name: string,
): Assembly<State> {
  const { before = {}, after = {}, replace = {}, ...unknown } = edits;
  if (Object.keys(unknown).length > 0)
    throw new PluginError(
      `${name}: unknown edit '${Object.keys(unknown)[0]}'; use before, after or replace, where false removes a stage.`,
    );
  const places = Object.keys(assembly.stages);
  const missing = Object.keys({ ...before, ...after, ...replace }).find((place) => !places.includes(place));
  if (missing !== undefined) {
    throw new PluginError(
      `${name}: there is no stage '${missing}'.${suggestion(missing, places)} The stages are: ${places.join(', ')}.`,
    );
  }
  const stages: Record<string, Stages<State>[string]> = {};
  const insert = (added: Stage<State> | Stages<State> = {}): void => {
    for (const [wanted, one] of Object.entries(typeof added === 'function' ? { [name]: added } : added)) {
      let free = wanted;
      for (let copy = 2; free in stages || places.includes(free); copy++) free = `${wanted}-${copy}`;
      stages[free] = one;
    }
  };
  for (const place of places) {
    insert(before[place]);
    stages[place] = place in replace ? replace[place] : assembly.stages[place];
    insert(after[place]);
  }
  return { ...assembly, stages };
}

interface Assembler<State extends AlgorithmState, Options, Input> extends Pick<
  AlgorithmSource<State, Options, Input>,
  'name' | 'summary' | 'options' | 'override'
> {
  readonly create: (options: Options, context: Context, setting: Setting) => Assembly<State>;
}

function helperFor<State extends AlgorithmState, Options, Input>(
  base: Assembler<State, Options, Input>,
): AlgorithmHelper<State, Options, Input> {
  const derive: AlgorithmHelper<State, Options, Input>['derive'] = (name, edits, derivation = {}) =>
    helperFor({
      name,
      summary: derivation.summary ?? `A variant of ${base.name}.`,
      options: derivation.options ?? (base.options as never),
      create(options, context, setting) {
        const given = derivation.base ? derivation.base(options) : options;
        const needsChecking = base.options && (derivation.base || derivation.options);
        const assembly = base.create(
          needsChecking ? validate(base.options, given, name) : (given as Options),
          context,
          setting,
        );
        return edit(assembly, typeof edits === 'function' ? edits(options, assembly.state) : edits, name);
      },
    });
  return Object.assign(helperOf<'algorithm', Input>(definitionOf('algorithm', base)), { derive });
}

/**
 * Defines an algorithm. The library runs its stages in a loop, tests for convergence and makes the events.
 *
 * @example
 * const ista = defineAlgorithm({
 *   name: 'ista',
 *   needs: { smooth: ['gradient'], regularizer: ['prox'] },
 *   state: gradientState,
 *   stages: (_, state) => ({ descent: searchStep(state, 'fixed', pipe(forward(), backward())), advance: advance() }),
 * });
 */
export function defineAlgorithm<State extends AlgorithmState, Options = UncheckedOptions, Input = Options>(
  source: AlgorithmSource<State, Options, Input>,
): AlgorithmHelper<State, Options, Input> {
  const { needs, state: createState, stages, variants, version = 1, ...identity } = source;
  if (typeof createState !== 'function' || typeof stages !== 'function') {
    throw new PluginError(`The algorithm '${source.name}' needs the functions state and stages.`);
  }
  return helperFor({
    ...identity,
    create(options, context, setting) {
      if (needs) demandOfModel(context, setting.model, needs);
      const state = createState(context, setting, options);
      return { state, stages: stages(options, state), variants: variants?.(options, state) ?? {}, version };
    },
  });
}

/** Defines an algorithm that sets up another, on this or a changed problem, and returns that one's assembly, edited. */
export function defineWrapper<Options, Input>(
  source: Assembler<AlgorithmState, Options, Input>,
): AlgorithmHelper<AlgorithmState, Options, Input> {
  return helperFor(source);
}
