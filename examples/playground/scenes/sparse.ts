import { lasso } from 'proxflow';
import { map, of } from 'rxjs';
import { LASSO_METHODS } from '../choice.js';
import { sparseSignal } from '../data/signal.js';
import text from '../data/signal.ts?raw';
import type { Experiment, Scene } from '../scene.js';
import { decades, slider } from '../ui/slider.js';
import { stemPlot } from '../ui/stem-plot.js';

export const sparseScene: Scene = {
  id: 'sparse',
  label: 'Sparse',
  title: 'Sparse recovery, as a race',
  summary: 'Find 20 spikes among 400 unknowns from 120 noisy measurements. Your algorithm races the others.',
  options: { tolerance: 1e-6, maxIterations: 1000, emit: { every: 3 } },
  algorithms: LASSO_METHODS,
  rivals: ['forward-backward', 'fista', 'admm', 'cgist'],
  dataFile: { name: 'signal.ts', text },
  create() {
    const { A, b, truth } = sparseSignal();
    const lambda = slider('Sparsity λ', decades(-3, 0), 0.02);
    const plot = stemPlot(truth);
    const experiment: Experiment = {
      formula: 'minimise ½‖Ax − b‖² + λ‖x‖₁',
      algorithm: 'fista',
      pipeline: (options) => lasso({ A, b, lambda: lambda.values }, options),
      draw({ x }) {
        const error = Math.hypot(...x.map((value, i) => value - truth[i])) / Math.hypot(...truth);
        plot.show(x, `${x.filter(Boolean).length} non-zeros, ${(100 * error).toFixed(1)}% error`);
      },
      snippets: lambda.values.pipe(
        map((value) => ({
          problem: 'lasso',
          data: '{ A, b, lambda }',
          imports: { './signal.js': ['sparseSignal'] },
          setup: [
            'const { A, b } = sparseSignal();',
            `const lambda = new BehaviorSubject(${value}); // the slider`,
          ],
        })),
      ),
    };
    return { display: plot.element, controls: [lambda.element], experiments: of(experiment) };
  },
};
