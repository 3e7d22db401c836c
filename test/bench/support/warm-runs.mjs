// A process that times one run for each message, with the build in the folder of its argument.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const { timedRun } = await import(pathToFileURL(join(process.argv[2], 'test/bench/support/runs.mjs')).href);
process.on('message', (set) => process.send(timedRun(set).ms));
process.send('ready');
