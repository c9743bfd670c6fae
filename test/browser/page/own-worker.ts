import { serve } from '../../../hosts/worker/index.js';
import { createContainer } from '../../../index.js';
import { atMost } from './plugins.js';

serve(createContainer(atMost));
