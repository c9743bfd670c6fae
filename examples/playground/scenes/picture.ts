import { deblur, psnr, tvDenoise, type Pipeline, type SolveOptions, type ImageInput } from 'proxflow';
import {
  BehaviorSubject,
  combineLatest,
  filter,
  ignoreElements,
  map,
  merge,
  switchMap,
  tap,
  type Observable,
} from 'rxjs';
import { SPLITTING_METHODS } from '../choice.js';
import { landscape, readPicture, shaken, withNoise, type Picture } from '../data/pictures.js';
import text from '../data/pictures.ts?raw';
import type { Experiment, Scene, Snippet } from '../scene.js';
import { element } from '../ui/element.js';
import { fileChooser } from '../ui/file-chooser.js';
import { gallery, pictureFrame } from '../ui/picture-frame.js';
import { decades, slider } from '../ui/slider.js';
import { toggles } from '../ui/toggles.js';

/** A way to spoil a picture, and the problem that undoes it. */
interface Task extends Pick<Experiment, 'formula' | 'algorithm'> {
  readonly lambda: number;
  readonly snippet: Omit<Snippet, 'imports'> & { readonly helpers: readonly string[] };
  pose(
    clean: Picture,
    lambda: Observable<number>,
  ): { image: Picture; pipeline(options: SolveOptions): Pipeline };
}

const TASKS: Record<'denoise' | 'deblur', Task> = {
  denoise: {
    formula: 'minimise ½‖x − image‖² + λ TV(x)',
    algorithm: 'chambolle-pock',
    lambda: 0.13,
    snippet: {
      problem: 'tvDenoise',
      data: '{ image, lambda }',
      helpers: ['withNoise'],
      setup: ['const image = withNoise(clean, 0.12);'],
    },
    pose(clean, lambda) {
      const image = withNoise(clean, 0.12);
      return { image, pipeline: (options) => tvDenoise({ image, lambda }, options) };
    },
  },
  deblur: {
    formula: 'minimise ½‖kernel ∗ x − image‖² + λ TV(x)',
    algorithm: 'admm',
    lambda: 0.002,
    snippet: {
      problem: 'deblur',
      data: '{ image, kernel, lambda }',
      helpers: ['shaken', 'withNoise'],
      setup: ['const { blurred, kernel } = shaken(clean, 13);', 'const image = withNoise(blurred, 0.01);'],
    },
    pose(clean, lambda) {
      const { blurred, kernel } = shaken(clean, 13);
      const image = withNoise(blurred, 0.01);
      return { image, pipeline: (options) => deblur({ image, kernel, lambda }, options) };
    },
  },
};

interface Source {
  readonly clean: Picture;
  readonly fileName?: string;
}

function snippetOf({ snippet }: Task, { fileName }: Source, lambda: number): Snippet {
  const origin =
    fileName === undefined
      ? ['const clean = landscape();']
      : [
          `const response = await fetch(${JSON.stringify(encodeURIComponent(fileName))});`,
          'const clean = await readPicture(await response.blob());',
        ];
  return {
    ...snippet,
    imports: { './pictures.js': [fileName === undefined ? 'landscape' : 'readPicture', ...snippet.helpers] },
    setup: [...origin, ...snippet.setup, `const lambda = new BehaviorSubject(${lambda}); // the slider`],
  };
}

export const pictureScene: Scene = {
  id: 'picture',
  label: 'Picture',
  title: 'Denoising and deblurring',
  summary: 'A picture is spoilt, then restored. Drag λ, and the run goes on from where it is.',
  options: { tolerance: 1e-3, maxIterations: 2000, emit: { every: 5 } },
  algorithms: SPLITTING_METHODS,
  dataFile: { name: 'pictures.ts', text },
  create() {
    const [before, after] = [pictureFrame('Spoilt'), pictureFrame('Restored')];
    const lambda = slider('Smoothing λ', decades(-4, 0), TASKS.denoise.lambda);
    const chooser = fileChooser('Drop a picture, or choose one', 'image/*');
    const refusal = element('p', { className: 'error', role: 'alert' });
    const source = new BehaviorSubject<Source>({ clean: landscape() });
    const task = new BehaviorSubject(TASKS.denoise);

    const names = ['denoise', 'deblur'] as const;
    const modes = toggles('Task', 'radio', names);
    modes.inputs.denoise.checked = true;
    for (const name of names) {
      modes.inputs[name].addEventListener('change', () => {
        lambda.values.next(TASKS[name].lambda);
        task.next(TASKS[name]);
      });
    }

    async function open(file: File): Promise<Source | undefined> {
      const clean = await readPicture(file).catch(() => undefined);
      refusal.textContent = clean
        ? ''
        : `${file.name} is not a picture that this browser can read. Try a PNG or a JPEG.`;
      return clean && { clean, fileName: file.name };
    }

    function experimentOf([task, source]: [Task, Source]): Experiment {
      const { image, pipeline } = task.pose(source.clean, lambda.values);
      const quality = (picture: ImageInput) => `${psnr(picture, source.clean).toFixed(1)} dB`;
      before.show(image, [source.fileName, quality(image)].filter(Boolean).join(', '));
      after.show(image);
      return {
        formula: task.formula,
        algorithm: task.algorithm,
        pipeline,
        draw: (event) => after.show(event, quality(event)),
        snippets: lambda.values.pipe(map((value) => snippetOf(task, source, value))),
      };
    }

    return {
      display: element('div', {}, gallery(before, after), refusal),
      controls: [element('div', { className: 'row' }, modes.element, chooser.element), lambda.element],
      experiments: merge(
        combineLatest([task, source]).pipe(map(experimentOf)),
        chooser.files.pipe(
          switchMap(open),
          filter((opened) => opened !== undefined),
          tap((opened) => source.next(opened)),
          ignoreElements(),
        ),
      ),
    };
  },
};
