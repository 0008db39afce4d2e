import assert from 'node:assert/strict';
import { test } from 'uvu';
import { KeySorter } from '../../dist/ek/column/key-sorter.js';
import { seeded } from '../support/random.js';

test('stretches long enough to be split are sorted stably, whichever bits vary', () => {
  const random = seeded(1);
  const kinds = [
    () => random.int(-(2 ** 31), 2 ** 31 - 1),
    () => random.int(-3, 3),
    () => random.int(-2000, -1000),
    () => (random.chance(0.95) ? random.int(0, 9) : 2 ** 30),
  ];
  for (const kind of kinds) {
    const keys = Int32Array.from({ length: 150_000 }, kind);
    const sorter = new KeySorter(keys.map((_, i) => i));
    sorter.keys.set(keys);
    sorter.sort(0, keys.length);
    const { items } = sorter;
    const follows = (item, i) => (keys[items[i - 1]] - keys[item] || items[i - 1] - item) < 0;
    assert.ok(items.every((item, i) => sorter.keys[i] === keys[item] && (i === 0 || follows(item, i))));
  }
});

test.run();
