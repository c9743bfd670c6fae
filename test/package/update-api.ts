import { writeFileSync } from 'node:fs';
import { publicApi, SNAPSHOT } from './api.js';

writeFileSync(SNAPSHOT, publicApi());
