import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { createEk, openEk, verifyEk } from '../../dist/index.js';
import { importFile } from '../../dist/interchange/index.js';
import { et2utc } from '../../dist/time/index.js';
import { scratchPath } from '../support/scratch.js';

export async function assertSound(path) {
  assert.deepEqual(
    (await verifyEk(path)).findings.filter(({ severity }) => severity === 'error'),
    [],
  );
}

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

export async function withTable(path, name, use) {
  const ek = await openEk(path);
  try {
    return await use(ek.table(name ?? ek.tables[0]));
  } finally {
    await ek.close();
  }
}

export async function rowsOf(path, name) {
  await assertSound(path);
  return withTable(path, name, (table) => collect(table.rows()));
}

/** Writes an EK with a segment for each `[name, columns, rows]`. */
export async function makeEk(...segments) {
  const path = scratchPath();
  const ek = await createEk(path);
  for (const [name, columns, rows] of segments) await ek.addTable(name, columns).write(rows);
  await ek.close();
  await assertSound(path);
  return path;
}

export function saved(content, name = 'in.csv') {
  const path = scratchPath(name);
  writeFileSync(path, content);
  return path;
}

/** Imports a text. `columns` has the values of each column, with times as UTC to the millisecond. */
export async function imported(content, { file, ...options } = {}) {
  const path = scratchPath();
  const report = await importFile(saved(content, file), path, options);
  const rows = await rowsOf(path);
  const utc = (et) =>
    Array.isArray(et) ? et.map(utc) : et === null ? null : et2utc(et, 'ISOC', 3).replace('.000', '');
  const each = (value) => Object.fromEntries(report.columns.map((column) => [column.name, value(column)]));
  return {
    report,
    notes: report.notes.join('\n'),
    types: each(({ type, size }) => (size === 1 ? type : `${type}[]`)),
    columns: each(({ name, type }) => rows.map((row) => (type === 'time' ? utc(row[name]) : row[name]))),
  };
}
