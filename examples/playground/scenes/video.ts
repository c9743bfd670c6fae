import { robustPca } from 'proxflow';
import { filter, ignoreElements, interval, map, merge, of, tap } from 'rxjs';
import { SPLITTING_METHODS } from '../choice.js';
import { street } from '../data/street.js';
import text from '../data/street.ts?raw';
import type { Experiment, Scene } from '../scene.js';
import { element } from '../ui/element.js';
import { gallery, pictureFrame } from '../ui/picture-frame.js';
import { decades, slider, wholeNumbers } from '../ui/slider.js';

type Split = Awaited<ReturnType<ReturnType<typeof robustPca>['solve']>>;

const FRAME_MS = 100;

export const videoScene: Scene = {
  id: 'video',
  label: 'Video',
  title: 'Background and foreground',
  summary: 'What stays in a video has low rank, and what moves is sparse. Robust PCA takes the two apart.',
  options: { tolerance: 1e-3, maxIterations: 1000, emit: { every: 1 } },
  algorithms: SPLITTING_METHODS,
  dataFile: { name: 'street.ts', text },
  create() {
    const M = street();
    const [count, height, width] = M.shape;
    const lambda = slider('Cost of motion λ', decades(-3, -1), 0.016);
    const frame = slider('Frame', wholeNumbers(1, count), 1);
    const [video, background, foreground] = ['Video', 'Background', 'Foreground'].map(pictureFrame);
    const blank = new Float64Array(M.data.length);
    let split: Pick<Split, 'lowRank' | 'sparse'> & { rank?: number } = { lowRank: blank, sparse: blank };

    function paint(): void {
      const end = frame.values.value * height * width;
      const still = (data: Float64Array) => data.subarray(end - height * width, end);
      const shape = [height, width];
      video.show({ data: still(M.data), shape });
      background.show(
        { data: still(split.lowRank), shape },
        split.rank === undefined ? '' : `rank ${split.rank}`,
      );
      foreground.show({ data: still(split.sparse).map((value) => 1.5 * Math.abs(value)), shape });
    }
    frame.values.subscribe(paint);

    const button = element('button', { type: 'button' });
    let playing = false;
    function play(on: boolean): void {
      playing = on;
      button.textContent = on ? 'Pause' : 'Play';
    }
    play(!matchMedia('(prefers-reduced-motion: reduce)').matches);
    button.addEventListener('click', () => play(!playing));
    frame.element.addEventListener('input', () => play(false));
    const playback = interval(FRAME_MS).pipe(
      filter(() => playing),
      tap(() => frame.values.next((frame.values.value % count) + 1)),
      ignoreElements(),
    );

    const experiment: Experiment<Split> = {
      formula: 'minimise ‖L‖⁎ + λ‖S‖₁ subject to L + S = M',
      algorithm: 'admm',
      pipeline: (options) => robustPca({ M, lambda: lambda.values }, options),
      draw(event) {
        split = event;
        paint();
      },
      snippets: lambda.values.pipe(
        map((value) => ({
          problem: 'robustPca',
          data: '{ M, lambda }',
          imports: { './street.js': ['street'] },
          setup: ['const M = street();', `const lambda = new BehaviorSubject(${value}); // the slider`],
        })),
      ),
    };
    const player = element('div', { className: 'row player' }, button, frame.element);
    return {
      display: element('div', {}, gallery(video, background, foreground), player),
      controls: [lambda.element],
      experiments: merge(of(experiment), playback),
    };
  },
};
