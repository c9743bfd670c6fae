import { serve } from '../../hosts/worker/index.js';
import { createContainer } from '../../index.js';
import { clip, spy } from './worker-plugins.js';

serve(createContainer(clip, spy));
