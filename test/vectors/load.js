import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { throwsWith } from '../support/assert.js';

/** Results recorded from CSPICE N0067: `bodies`, `declarations`, `math` or `time`. */
export const vectors = (name) => JSON.parse(readFileSync(new URL(`${name}.json`, import.meta.url), 'utf8'));

/** `work` gives the case's member `result`, bit for bit, or fails with its `error`. */
export function assertCase(entry, result, work) {
  if (entry.error) throwsWith(work, entry.error);
  else assert.deepEqual({ ...entry, [result]: work() }, entry);
}
