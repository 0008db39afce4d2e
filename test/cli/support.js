import assert from 'node:assert/strict';
import { Readable, Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { run } from '../../dist/cli/run.js';
import { saved } from '../interchange/support.js';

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

/** What a command line that must succeed prints. */
export async function output(argv, options) {
  const { code, out, err } = await ekernel(argv, options);
  assert.equal(code, 0, err);
  return out;
}

/** The path of a kernel for a clock that counts seconds, and 256ths of them, from J2000. */
export function clockKernel(code, delimiter = '.') {
  const variables = {
    SCLK_DATA_TYPE: 1,
    SCLK01_N_FIELDS: 2,
    SCLK01_MODULI: '( 4294967296 256 )',
    SCLK01_OFFSETS: '( 0 0 )',
    SCLK01_OUTPUT_DELIM: '.:-, '.indexOf(delimiter) + 1,
    SCLK_PARTITION_START: 0,
    SCLK_PARTITION_END: 2 ** 40 - 1,
    SCLK01_COEFFICIENTS: '( 0 0 1 )',
  };
  const lines = Object.entries(variables).map(([name, value]) => `${name}_${-code} = ${value}\n`);
  return saved(`KPL/SCLK\n\\begindata\n${lines.join('')}`, 'clock.tsc');
}
