// A random table, laid out for the eye among titles and footers, imports as it does with tabs.
import assert from 'node:assert/strict';
import { test } from 'uvu';
import { MemoryFile } from '../../dist/index.js';
import { importFile } from '../../dist/interchange/index.js';
import { rowsOf } from '../support/ek-files.js';
import { seeded } from '../support/random.js';

const day = (random) => String(random.int(1, 28)).padStart(2, '0');
const WORDS = {
  integer: (random) => String(random.int(0, random.pick([9, 999, 99_999]))),
  decimal: (random) => (random.int(-99_999, 99_999) / random.pick([8, 800])).toFixed(2),
  exponent: (random) => (random.int(-999, 999) / 7).toExponential(4),
  iso: (random) => `2031-03-${day(random)}T05:06:07`,
  word: (random) => random.pick(['PERI', 'APO', 'DSS-14', 'ok', 'Goldstone']),
};
const PHRASES = {
  calendar: (random) => `2031 MAR ${day(random)} 05:06:07`,
  spaced: (random) => `2031-03-${day(random)} 05:06:07.125`,
  text: (random) => random.pick(['Mars Express', 'Io', 'New Norcia 2', 'star tracker off']),
  clock: (random) => `1/0${random.int(1e8, 9e8)}.${random.int(100, 255)}`,
};
const NAMES = { word: ['id', 'flux', 't(s)', 'SC_Lon'], phrase: ['No.', 'SC Lon', 'Event UTC', 'Remark', 'x'] };
const PREAMBLES = [
  [],
  ['# made by a tool', '#'],
  ['Report of the day', ''],
  ['MISSION = X', 'Created: 2031-03-04 05:06:07', 'Number of rows: 12', ''],
  ['Orbit summary for cycle 7'],
];
const FOOTERS = [[], ['', 'End of report'], ['', 'Generated on 2031-03-04 by version 2.1'], ['# done']];

function randomTable(random, isLinedUp) {
  const kinds = isLinedUp ? { ...WORDS, ...PHRASES } : WORDS;
  const makers = Array.from({ length: random.int(2, 7) }, () => random.pick(Object.values(kinds)));
  makers[random.int(0, makers.length - 1)] = WORDS.decimal;
  const names = makers.map((_, c) => random.pick(isLinedUp ? NAMES.phrase : NAMES.word) + 'abcdefg'[c]);
  const gaps = isLinedUp ? random.pick([0, 0, 0.1]) : 0;
  const cell = (make, row, c) => (row > 0 && c > 0 && random.chance(gaps) ? '' : make(random));
  const length = random.pick([2, 3, 10, 40]);
  return [names, ...Array.from({ length }, (_, row) => makers.map((make, c) => cell(make, row, c)))];
}

function linedUp(random, table, rule) {
  const gap = ' '.repeat(random.int(rule === 'in parts' ? 1 : 2, 3));
  const widths = table[0].map((_, c) => Math.max(...table.map((row) => row[c].length)) + random.pick([0, 0, 2]));
  const pads = widths.map(() => random.pick(['padStart', 'padStart', 'padEnd']));
  const [header, ...rows] = table.map((row) => row.map((cell, c) => cell[pads[c]](widths[c])).join(gap));
  const rules = { 'in parts': [widths.map((width) => '='.repeat(width)).join(gap)], whole: ['-'.repeat(50)], none: [] };
  return [header, ...rules[rule], ...rows];
}

async function rowsIn(lines, options) {
  const file = new MemoryFile();
  await importFile(Buffer.from(lines.join('\n')), file, { table: 'T', ...options });
  return rowsOf(file, 'T');
}

test('random tables in random layouts', async () => {
  for (let seed = 0; seed < Number(process.env.CASES ?? 150); seed++) {
    const random = seeded(seed);
    const rule = random.pick(['in parts', 'whole', 'none', undefined]);
    const table = randomTable(random, rule !== undefined);
    const body = rule ? linedUp(random, table, rule) : table.map((row) => row.join(' '));
    const isCommented = random.chance(0.3);
    const marked = body.map((line, i) => (isCommented ? (i === 0 ? '#' : ' ') + line : line));
    const lines = [...random.pick(PREAMBLES), ...marked, ...random.pick(FOOTERS)];
    const tabbed = table.map((row) => row.join('\t'));
    const found = await rowsIn(lines).catch((error) => error.message);
    assert.deepEqual(found, await rowsIn(tabbed, { format: 'tsv', header: 1 }), `seed ${seed}:\n${lines.join('\n')}`);
  }
});

test.run();
