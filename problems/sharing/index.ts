export { sharing } from './sharing.js';
