// Index keys that are too many for memory go to disk, and come back in their order.
import assert from 'node:assert/strict';
import { test } from 'uvu';
import { ColumnData, NULL } from '../../dist/ek/column/column-data.js';
import { IndexKeys } from '../../dist/ek/write/index-keys.js';

const PIECE_ROWS = 100_000;

/** Row i has the value i, as digits in a string, and one row in a thousand is null. */
function piece(column, first) {
  const data = new ColumnData(column, PIECE_ROWS);
  for (let i = first; i < first + PIECE_ROWS; i++) {
    if (i % 1000 === 7) {
      data.addAbsent(NULL);
      continue;
    }
    if (column.type === 'character') {
      for (let rest = i; rest > 0; rest >>= 4) data.reserveBytes(1)[data.byteLength++] = 65 + (rest & 15);
      data.endString();
    } else {
      data.addNumber(i);
    }
    data.endRow();
  }
  return data;
}

function valueIn({ states, numbers, bounds, bytes }, row) {
  if (states[row] === NULL) return null;
  let value = 0;
  for (let at = bounds[row + 1] - 1; at >= bounds[row]; at--) value = 16 * value + bytes[at] - 65;
  return numbers[row] ?? value;
}

test('keys survive being put away, taken back by a failed call, and loaded into used memory', () => {
  const memory = new Uint8Array(2 ** 25).fill(255).buffer;
  for (const type of ['double', 'character', 'integer']) {
    const column = { type, size: 1 };
    const kept = [];
    const stash = {
      isOpen: true,
      put: (bytes) => kept.push(bytes.slice()) - 1,
      get: (i, target) => target.set(kept[i]),
    };
    const keys = new IndexKeys(column, stash);
    const fill = (from, to) => {
      for (let first = from; first < to; first += PIECE_ROWS) keys.add(piece(column, first), 0, PIECE_ROWS, 0);
    };
    fill(0, 1_300_000);
    assert.ok(kept.length > 0);
    keys.truncate(900_000);
    fill(900_000, 1_300_000);
    assert.ok(keys.loadedBytes > 0 && keys.loadedBytes <= memory.byteLength);
    const all = keys.load(memory.slice(0, keys.loadedBytes));
    assert.equal(all.length, 1_300_000);
    for (let row = 0; row < all.length; row++)
      if (valueIn(all, row) !== (row % 1000 === 7 ? null : row)) assert.fail(`${type} ${row}`);
  }
});

test.run();
