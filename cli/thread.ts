// A thread of --threads: it solves with the same plugins as the command.
import { getEnvironmentData } from 'node:worker_threads';
import { serve } from '../hosts/worker/index.js';
import { loadPlugins } from './plugins.js';
import { COMMAND_LINE } from './workers.js';

// Node keeps the messages that come before a listener does.
serve((await loadPlugins(getEnvironmentData(COMMAND_LINE) as string[])).container);
