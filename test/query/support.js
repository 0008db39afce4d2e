import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createEk, openEk, verifyEk } from '../../dist/index.js';
import { scratchPath } from '../support/scratch.js';

export async function assertSound(path) {
  const report = await verifyEk(path);
  assert.ok(report.ok, JSON.stringify(report.findings));
  return path;
}

/** Writes an EK with a segment for each [table, schema, rows]. */
export async function writeEk(segments, path = scratchPath()) {
  const out = await createEk(path, { overwrite: true });
  for (const [table, schema, rows] of segments) await out.addTable(table, schema).write(rows);
  await out.close();
  return assertSound(path);
}

/** The same, open for reading from memory, so that nothing needs closing. */
export const ekOf = async (...segments) => openEk(readFileSync(await writeEk(segments)));

export const rowsOf = async (ek, text, options) => (await ek.query(text, options)).toArray();

/** The values of the first selected column. */
export const valuesOf = async (ek, text, options) =>
  (await rowsOf(ek, text, options)).map((row) => Object.values(row)[0]);

export const range = (count, make = (i) => i) => Array.from({ length: count }, (_, i) => make(i));

/** A source over the bytes of a file that counts what is read. */
export function counting(path, { synchronous = true } = {}) {
  const bytes = readFileSync(path);
  const source = { size: bytes.length, bytesRead: 0, read: async (target, at) => copy(target, at) };
  function copy(target, at) {
    source.bytesRead += bytes.copy(target, 0, at, at + target.length);
  }
  return Object.assign(source, synchronous && { readSync: copy });
}
