// The entry point of the `ekernel` program.
import { run } from './run.js';

// Process 1 of a container is immune to signals that it does not handle. A command that listens for one decides itself.
if (process.pid === 1) {
  for (const [signal, number] of Object.entries({ SIGHUP: 1, SIGINT: 2, SIGTERM: 15 })) {
    process.on(signal, () => process.listenerCount(signal) === 1 && process.exit(128 + number));
  }
}

void run(process.argv.slice(2), process).then((code) => {
  process.exitCode = code;
});
