export { admm } from './admm.js';
