// Runs one job when told to, so that its parent can kill it at a moment of its choice.
import { once } from 'node:events';
import { JOBS } from './jobs.js';

const [title, path] = process.argv.slice(2);
process.send('ready');
await once(process, 'message');
await JOBS[title](path);
process.disconnect();
