import { itConforms } from './conformance.js';

describe('every registered function and operator, on the plain backend and with other inputs', () => {
  itConforms({ backend: 'plain', seed: 2 }, { seed: 3 });
});
