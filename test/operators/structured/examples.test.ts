import examples from '../../examples/structured.js';
import { itChecksExamples } from './dense-checks.js';

describe('structured operators', () => itChecksExamples(examples));
