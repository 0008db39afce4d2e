import { Readable, Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { run } from '../../dist/cli/run.js';

export const projectPath = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const MAIN = projectPath('dist/bin/ekernel.cjs');
export const SAMPLE = projectPath('samples/cruise.bdb');

/** A stream that keeps what it gets. With `columns`, it passes for a terminal. */
export function recorder(columns) {
  const chunks = [];
  const stream = new Writable({
    write(chunk, _encoding, done) {
      chunks.push(chunk);
      done();
    },
  });
  return Object.assign(stream, { isTTY: columns !== undefined, columns, text: () => Buffer.concat(chunks).toString() });
}

/** Runs a command line in this process. */
export async function ekernel(argv, { input = '', columns, stdout = recorder(columns) } = {}) {
  const stderr = recorder();
  const code = await run(argv, { stdin: Readable.from([Buffer.from(input)]), stdout, stderr });
  return { code, out: stdout.text?.(), err: stderr.text() };
}
