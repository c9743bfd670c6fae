export { errorAgainst } from './error-against.js';
export { convergenceHistory, type HistoryPoint } from './history.js';
export { withProgress, type ProgressOptions } from './progress.js';
export { raceAlgorithms } from './race.js';
