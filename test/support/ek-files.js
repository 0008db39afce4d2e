import assert from 'node:assert/strict';
import { chmodSync, copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { diffEk } from '../../dist/ek/diff.js';
import { createEk, openEk, verifyEk } from '../../dist/index.js';
import { scratchPath } from './scratch.js';

export const fixture = (name) => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

const TYPE_CODES = { character: 0, double: 1, integer: 2, time: 3 };
const count = (value) => (value === 'variable' ? -1 : (value ?? 1));

/** Everything in an EK through `openEk`, in the form in which the judge's `readEk` gives it. */
export async function contentsOf(input, options) {
  const ek = await openEk(input, options);
  try {
    const segments = [];
    for (const [i, { table, rowCount, columns }] of ek.segments.entries()) {
      const cdescrs = columns.map((column) => ({
        cclass: column.class,
        dtype: TYPE_CODES[column.type],
        strlen: count(column.length),
        size: count(column.size),
        indexd: column.indexed,
        nullok: column.nullable,
      }));
      const cnames = columns.map(({ name }) => name);
      const rows = await collect(ek.segment(i).rows());
      segments.push({ tabnam: table, nrows: rowCount, ncols: columns.length, cnames, cdescrs, rows });
    }
    return { internalName: ek.internalName, comments: await ek.comments(), segments };
  } finally {
    await ek.close();
  }
}

export async function rowsOf(input, table) {
  const ek = await openEk(input);
  try {
    return await collect(ek.table(table ?? ek.tables[0]).rows());
  } finally {
    await ek.close();
  }
}

/** The codes of what `verifyEk` finds, without their wrapper. */
export async function findingsOf(input, severity = 'error') {
  const { findings } = await verifyEk(input);
  return [
    ...new Set(
      findings.filter((finding) => finding.severity === severity).map(({ code }) => code.replace(/\w+\((.*)\)/, '$1')),
    ),
  ];
}

/** `verifyEk` finds no error but those allowed. */
export async function assertSound(input, allowed = []) {
  const { findings } = await verifyEk(input);
  const errors = findings.filter(
    ({ severity, code }) => severity === 'error' && !allowed.some((name) => code.includes(name)),
  );
  assert.deepEqual(errors, []);
}

export async function assertSameBytes(ours, theirs, label = '') {
  if (readFileSync(ours).equals(readFileSync(theirs))) return;
  assert.fail(`${label} ${(await diffEk(ours, theirs)).firstByte.description}`);
}

/** Writes one table with `createEk`, checks the file and returns its path. */
export async function writeTable(columns, rows, options = {}) {
  const path = scratchPath();
  const out = await createEk(path, options);
  await out.addTable('T', columns).write(rows);
  await out.close();
  await assertSound(path);
  return path;
}

export function writableCopy(path) {
  const copy = scratchPath(basename(path));
  copyFileSync(path, copy);
  chmodSync(copy, 0o644);
  return copy;
}

export function fileOf(bytes, name) {
  const path = scratchPath(name);
  writeFileSync(path, bytes);
  return path;
}

/** A source that can only be awaited, and that logs its reads. */
export function loggingSource(bytes) {
  const reads = [];
  return {
    name: 'logged.bdb',
    size: bytes.length,
    reads,
    get bytesRead() {
      return reads.reduce((sum, [, length]) => sum + length, 0);
    },
    async read(target, position) {
      reads.push([position, target.length]);
      target.set(bytes.subarray(position, position + target.length));
    },
  };
}
