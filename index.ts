export * from './core/public.js';
export * from './problems/all.js';
export {
  createContainer,
  defineProblem,
  evaluate,
  listPlugins,
  minimize,
  problemsModule,
  prox,
  servicesModule,
} from './problems/index.js';
export * from './problems/streams/index.js';
export * from './problems/imaging/pictures.js';
export { radialMask } from './problems/inverse/radial-mask.js';
