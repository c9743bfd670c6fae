import { codeOf, nameOf, VARIANTS, type Choice } from './choice.js';
import type { Scene, Snippet } from './scene.js';

const importLines = (modules: Snippet['imports']): string[] =>
  Object.entries(modules).map(([module, names]) => {
    const line = `import { ${names.join(', ')} } from '${module}';`;
    return line.length <= 66 ? line : `import {\n  ${names.join(', ')},\n} from '${module}';`;
  });

/** A program that does what the screen shows. `entrants` has the chosen algorithm first. */
export function listing({ options }: Scene, snippet: Snippet, entrants: readonly Choice[]): string {
  const racing = entrants.length > 1;
  const { proxflow = [], ...others } = snippet.imports;
  const helpers = entrants[0].variants.map((variant) => VARIANTS[variant].helper);
  const names = [
    snippet.problem,
    ...proxflow,
    ...helpers,
    ...(racing ? ['raceAlgorithms', 'type Spec'] : []),
  ];
  const [[interval, count]] = Object.entries(options.emit);
  const call = (algorithm: string): string[] => [
    `${snippet.problem}(${snippet.data}, {`,
    `  ${algorithm}, executor, emit: { ${interval}: ${count} },`,
    `  tolerance: ${options.tolerance.toExponential()}, maxIterations: ${options.maxIterations},`,
  ];
  const run = racing
    ? [
        `const run = (algorithm: Spec) => ${call('algorithm').join('\n')}`,
        '});',
        'raceAlgorithms({',
        ...entrants.map((entrant) => `  '${nameOf(entrant)}': run(${codeOf(entrant)}),`),
      ]
    : [`const algorithm = ${codeOf(entrants[0])};`, ...call('algorithm')];
  const fields = `${racing ? 'name, ' : ''}status, objective`;
  return [
    ...importLines({
      proxflow: names,
      'proxflow/worker': ['inWorker'],
      rxjs: ['BehaviorSubject'],
      ...others,
    }),
    '',
    ...snippet.setup,
    'const executor = inWorker();',
    '',
    ...run,
    `}).subscribe(({ ${fields} }) =>`,
    `  console.log(${fields}));`,
  ].join('\n');
}
