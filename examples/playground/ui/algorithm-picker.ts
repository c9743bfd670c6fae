import { catchError, fromEvent, map, of, startWith, switchMap, type Observable } from 'rxjs';
import { specOf, VARIANTS, type Choice, type Variant } from '../choice.js';
import type { Experiment } from '../scene.js';
import { element } from './element.js';
import { toggles } from './toggles.js';

export interface AlgorithmPicker {
  readonly element: HTMLElement;
  /** The current choice for a problem, and each later one. A refusal goes to `report`, and leaves no choice. */
  choices(experiment: Experiment, report: (error: unknown) => void): Observable<Choice | undefined>;
}

/** A menu of algorithms, switches for their variants, and the stages that result. */
export function algorithmPicker(algorithms: readonly string[]): AlgorithmPicker {
  const names = Object.keys(VARIANTS) as Variant[];
  const menu = element('select', {}, ...algorithms.map((name) => new Option(name)));
  const switches = toggles('Variants', 'checkbox', names.toReversed());
  const stages = element('ol', { className: 'stages', ariaLabel: 'Stages' });
  const root = element(
    'div',
    { className: 'picker' },
    element('label', { className: 'field' }, element('span', {}, 'Algorithm'), menu),
    switches.element,
    element('div', { className: 'field' }, element('span', {}, 'Stages of one iteration'), stages),
  );
  let suggested: string | undefined;

  function read(experiment: Experiment): Choice {
    const algorithm = menu.value;
    const base = experiment.pipeline({ algorithm }).describe();
    for (const name of names) {
      const input = switches.inputs[name];
      input.disabled = !base.variants.includes(name);
      input.checked &&= !input.disabled;
    }
    const choice = { algorithm, variants: names.filter((name) => switches.inputs[name].checked) };
    const varied = choice.variants.length
      ? experiment.pipeline({ algorithm: specOf(choice) }).describe()
      : base;
    stages.replaceChildren(
      ...varied.stages.map((stage) =>
        element('li', {}, element(base.stages.includes(stage) ? 'span' : 'mark', {}, stage)),
      ),
    );
    return choice;
  }

  return {
    element: root,
    choices(experiment, report) {
      // The user's choice outlives new data, but not a new kind of problem.
      if (suggested !== experiment.algorithm) menu.value = experiment.algorithm;
      suggested = experiment.algorithm;
      const refuse = (error: unknown): Observable<undefined> => {
        stages.replaceChildren();
        report(error);
        return of(undefined);
      };
      return fromEvent(root, 'change').pipe(
        startWith(undefined),
        switchMap(() => of(experiment).pipe(map(read), catchError(refuse))),
      );
    },
  };
}
