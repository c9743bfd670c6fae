import { writeFileSync } from 'node:fs';
import { CATALOGUE, catalogue } from './catalogue.js';

writeFileSync(CATALOGUE, catalogue());
