import type { IterateEvent, Pipeline, SolveOptions } from 'proxflow';
import type { Observable } from 'rxjs';

/** What a scene contributes to the code on show. */
export interface Snippet {
  /** The function of proxflow that poses the problem, and its first argument. */
  readonly problem: string;
  readonly data: string;
  /** The other names that `setup` uses, by module. */
  readonly imports: Readonly<Record<string, readonly string[]>>;
  readonly setup: readonly string[];
}

/** A problem on screen. Its sliders are live inputs of the pipeline, so they never replace it. */
export interface Experiment<Event extends IterateEvent = IterateEvent> {
  readonly formula: string;
  /** The algorithm that is chosen at first. */
  readonly algorithm: string;
  readonly snippets: Observable<Snippet>;
  pipeline(options: SolveOptions): Pipeline<Event>;
  draw(event: Event): void;
}

export interface SceneView {
  readonly display: HTMLElement;
  readonly controls: readonly HTMLElement[];
  /** Each one starts a new run. It is subscribed to for as long as the scene is visible. */
  readonly experiments: Observable<Experiment>;
}

export interface Scene {
  readonly id: string;
  readonly label: string;
  readonly title: string;
  readonly summary: string;
  readonly options: Required<Pick<SolveOptions, 'tolerance' | 'maxIterations' | 'emit'>>;
  /** The menu: algorithms that accept the scene's problems. */
  readonly algorithms: readonly string[];
  /** Algorithms that race against the chosen one. */
  readonly rivals?: readonly string[];
  /** The file that makes the data, which the snippets import. */
  readonly dataFile: { readonly name: string; readonly text: string };
  create(): SceneView;
}
