import {
  catchError,
  fromEvent,
  ignoreElements,
  merge,
  of,
  startWith,
  switchMap,
  tap,
  map,
  type Observable,
} from 'rxjs';
import { algorithmsFor, specOf, VARIANTS, type Choice, type Variant } from '../choice.js';
import type { Experiment } from '../scene.js';
import { element } from './element.js';
import { toggles } from './toggles.js';

export interface AlgorithmPicker {
  readonly element: HTMLElement;
  /** The current choice for a problem, and each later one. A refusal goes to `report`, and leaves no choice. */
  choices(experiment: Experiment, report: (error: unknown) => void): Observable<Choice | undefined>;
}

/** A menu of algorithms, switches for their variants, and the stages that result. */
export function algorithmPicker(): AlgorithmPicker {
  const names = Object.keys(VARIANTS) as Variant[];
  const menu = element('select');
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

  function offer(algorithm: string): void {
    const options = [...menu.options];
    if (options.some(({ value }) => value === algorithm)) return;
    menu.add(
      new Option(algorithm),
      options.find(({ value }) => value > algorithm),
    );
  }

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
      if (suggested !== experiment.algorithm) menu.replaceChildren(new Option(experiment.algorithm));
      suggested = experiment.algorithm;
      const refuse = (error: unknown): Observable<undefined> => {
        stages.replaceChildren();
        report(error);
        return of(undefined);
      };
      return merge(
        fromEvent(root, 'change').pipe(
          startWith(undefined),
          switchMap(() => of(experiment).pipe(map(read), catchError(refuse))),
        ),
        algorithmsFor(experiment).pipe(tap(offer), ignoreElements(), catchError(refuse)),
      );
    },
  };
}
