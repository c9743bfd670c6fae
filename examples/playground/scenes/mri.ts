import { mriReconstruct, psnr, radialMask, type ImageInput } from 'proxflow';
import { map, of } from 'rxjs';
import { SPLITTING_METHODS } from '../choice.js';
import { scan, zeroFilled } from '../data/scan.js';
import text from '../data/scan.ts?raw';
import type { Experiment, Scene } from '../scene.js';
import { gallery, pictureFrame } from '../ui/picture-frame.js';
import { slider, wholeNumbers } from '../ui/slider.js';

const size = 64;

export const mriScene: Scene = {
  id: 'mri',
  label: 'MRI',
  title: 'MRI from few lines',
  summary:
    'A scanner measures frequencies along a few lines. Of all images that agree with them, take the flattest.',
  options: { tolerance: 1e-3, maxIterations: 3000, emit: { every: 5 } },
  algorithms: SPLITTING_METHODS,
  dataFile: { name: 'scan.ts', text },
  create() {
    const { phantom, kspace } = scan(size);
    const lines = slider('Lines', wholeNumbers(4, 32), 20);
    const mask = lines.values.pipe(map((lines) => radialMask({ size, lines })));
    const [sampled, naive, solved] = ['Sampled', 'Zero-filled', 'Reconstructed'].map(pictureFrame);
    const quality = (image: ImageInput) => `${psnr(image, phantom).toFixed(1)} dB`;

    lines.values.subscribe((lines) => {
      const { data } = radialMask({ size, lines });
      const share = data.filter(Boolean).length / data.length;
      sampled.show(radialMask({ size, lines, centred: true }), `${(100 * share).toFixed(0)}%`);
      const image = zeroFilled(kspace, data);
      naive.show(image, quality(image));
    });
    solved.show(zeroFilled(kspace, new Float64Array(size * size)));

    const experiment: Experiment = {
      formula: 'minimise TV(x) subject to Kx = b',
      algorithm: 'admm',
      pipeline: (options) => mriReconstruct({ kspace, mask, real: true }, options),
      draw: (event) => solved.show(event, quality(event)),
      snippets: lines.values.pipe(
        map((value) => ({
          problem: 'mriReconstruct',
          data: '{ kspace, mask, real: true }',
          imports: { proxflow: ['radialMask'], rxjs: ['BehaviorSubject', 'map'], './scan.js': ['scan'] },
          setup: [
            `const { kspace } = scan(${size});`,
            `const slider = new BehaviorSubject(${value});`,
            `const mask = slider.pipe(\n  map((lines) => radialMask({ size: ${size}, lines })));`,
          ],
        })),
      ),
    };
    return {
      display: gallery(sampled, naive, solved),
      controls: [lines.element],
      experiments: of(experiment),
    };
  },
};
