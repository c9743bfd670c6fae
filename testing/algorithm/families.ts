import type { Family, Pose } from './case.js';
import { lasso, sampledLasso, unionLasso } from './lassos.js';
import * as planted from './planted.js';

/** A family whose solution is 0 when its data are. */
const homogeneous = (pose: Pose): Family => ({
  pose,
  edges: { 'b = 0': (random, units) => pose(random, { ...units, x: 0 }) },
});

/** The kinds of problem that an algorithm is offered, by name. */
export const families = (): Readonly<Record<string, Family>> => ({
  lasso,
  'sampled-lasso': sampledLasso(),
  'union-lasso': unionLasso(),
  'basis-pursuit': homogeneous(planted.basisPursuit),
  'noisy-basis-pursuit': { pose: planted.noisyPursuit },
  'sampled-basis-pursuit': homogeneous(planted.sampledPursuit(true)),
  'sampled-noisy-basis-pursuit': { pose: planted.sampledPursuit(false) },
  'fused-lasso': homogeneous(planted.fusedLasso),
  'total-variation': homogeneous(planted.totalVariation),
  'log-sum': { pose: planted.logSum },
  smooth: homogeneous(planted.smoothOnly),
  'two-blocks': homogeneous(planted.twoBlocks),
  'many-blocks': homogeneous(planted.manyBlocks),
  'coupled-blocks': { pose: planted.coupledBlocks },
  'blocks-in-sets': { pose: planted.blocksInSets },
  inclusion: homogeneous(planted.inclusion),
  equation: { pose: planted.equation },
});
