export { chambollePock } from './chambolle-pock.js';
