import { inWorker } from 'proxflow/worker';
import { switchMap } from 'rxjs';
import { mriScene } from './scenes/mri.js';
import { pictureScene } from './scenes/picture.js';
import { sparseScene } from './scenes/sparse.js';
import { videoScene } from './scenes/video.js';
import { tabs } from './ui/tabs.js';
import { workbench } from './workbench.js';

const executor = inWorker();
const scenes = [sparseScene, pictureScene, mriScene, videoScene];

// Leaving a tab unsubscribes from its scene, which cancels its run in the worker.
tabs(document.querySelector('[role=tablist]')!, document.querySelector('main')!, scenes, (scene, panel) =>
  workbench(scene, panel, executor),
)
  .pipe(switchMap((running) => running))
  .subscribe();
