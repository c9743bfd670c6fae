import { serve } from '../../hosts/worker/index.js';
import { createContainer } from '../../index.js';
import { saboteur } from './parallel-cases.js';

serve(createContainer(saboteur));
