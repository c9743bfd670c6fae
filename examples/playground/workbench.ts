// Joins a scene to what all scenes share: the choice of algorithm, the run, its figures and its code.
import { convergenceHistory, raceAlgorithms, type Executor } from 'proxflow';
import {
  animationFrameScheduler,
  auditTime,
  catchError,
  defer,
  EMPTY,
  fromEvent,
  merge,
  repeat,
  scan,
  skip,
  startWith,
  switchMap,
  tap,
  type Observable,
} from 'rxjs';
import { nameOf, specOf, type Choice } from './choice.js';
import { listing } from './listing.js';
import type { Experiment, Scene } from './scene.js';
import { algorithmPicker } from './ui/algorithm-picker.js';
import { codeView } from './ui/code-view.js';
import { convergencePlot, type Lane } from './ui/convergence-plot.js';
import { element } from './ui/element.js';
import { readout } from './ui/readout.js';

const card = (className: string, title: string, ...children: Node[]): HTMLElement =>
  element('section', { className: `card ${className}`, ariaLabel: title }, ...children);

/** Fills `panel` with a scene. The scene runs for as long as the result is subscribed to. */
export function workbench(scene: Scene, panel: HTMLElement, executor: Executor): Observable<unknown> {
  const view = scene.create();
  const picker = algorithmPicker(scene.algorithms);
  const figures = readout();
  const plot = convergencePlot(scene.options.tolerance);
  const code = codeView(scene.dataFile);
  const formula = element('p', { className: 'formula' });
  const again = element('button', { type: 'button' }, 'Restart');

  panel.append(
    element('div', { className: 'intro' }, element('h2', {}, scene.title), element('p', {}, scene.summary)),
    card('display', 'Result', element('div', { className: 'heading' }, formula, again), view.display),
    card('controls', 'Controls', ...view.controls, picker.element),
    card('convergence', 'Convergence', figures.element, plot.element),
    card('code', 'Code', code.element),
  );

  function solve(experiment: Experiment, entrants: readonly Choice[]): Observable<unknown> {
    const names = entrants.map(nameOf);
    const pipelines = entrants.map((entrant) =>
      experiment
        .pipeline({ ...scene.options, executor, algorithm: specOf(entrant) })
        .pipe(convergenceHistory()),
    );
    return defer(() => {
      figures.reset();
      plot.reset(names);
      return raceAlgorithms(Object.fromEntries(names.map((name, i) => [name, pipelines[i]])));
    }).pipe(
      scan((lanes, event) => ({ ...lanes, [event.name]: event }), {} as Record<string, Lane | undefined>),
      auditTime(0, animationFrameScheduler),
      tap((lanes) => {
        plot.show(names.map((name) => lanes[name]));
        const chosen = lanes[names[0]];
        if (!chosen) return;
        figures.show(chosen);
        experiment.draw(chosen);
      }),
      catchError((error: unknown) => {
        figures.fail(error);
        return EMPTY;
      }),
      // A live run ends only in an error. The next move of a slider then starts another.
      repeat({ delay: () => experiment.snippets.pipe(skip(1)) }),
    );
  }

  function run(experiment: Experiment, choice: Choice): Observable<unknown> {
    const rivals = (scene.rivals ?? []).filter((algorithm) => algorithm !== nameOf(choice));
    const entrants = [choice, ...rivals.map((algorithm) => ({ algorithm, variants: [] }))];
    return merge(
      experiment.snippets.pipe(tap((snippet) => code.show(listing(scene, snippet, entrants)))),
      fromEvent(again, 'click').pipe(
        startWith(undefined),
        switchMap(() => solve(experiment, entrants)),
      ),
    );
  }

  return view.experiments.pipe(
    switchMap((experiment) => {
      formula.textContent = experiment.formula;
      return picker
        .choices(experiment, figures.fail)
        .pipe(switchMap((choice) => (choice ? run(experiment, choice) : EMPTY)));
    }),
  );
}
