// The default worker: it knows the built-in plugins.
import { serve } from './serve.js';

serve();
