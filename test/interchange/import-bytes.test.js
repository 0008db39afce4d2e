// The readers that work on bytes, against independent ones that work on strings.
import assert from 'node:assert/strict';
import { parse } from 'csv-parse/sync';
import { test } from 'uvu';
import { CellBlock } from '../../dist/interchange/import/cells.js';
import { FieldProfile } from '../../dist/interchange/import/column-profile.js';
import { RowCutter } from '../../dist/interchange/import/csv-rows.js';
import { delimitedBlocks } from '../../dist/interchange/import/delimited.js';
import { Notes } from '../../dist/interchange/import/faults.js';
import { FieldReader } from '../../dist/interchange/import/field-cells.js';
import { readJson } from '../../dist/interchange/import/json.js';
import { INVALID, JsonScanner } from '../../dist/interchange/import/json-scanner.js';
import { NOT_A_NUMBER, NumberReader } from '../../dist/interchange/import/plain-number.js';
import { rowBlocks } from '../../dist/interchange/import/rows.js';
import { TextWindow } from '../../dist/interchange/import/text-window.js';
import { seeded } from '../support/random.js';

const joined = (random, parts, most) => Array.from({ length: random.int(0, most) }, () => random.pick(parts)).join('');
const digits = (random, count) => Array.from({ length: count }, () => random.int(0, 9)).join('');

async function* inChunks(random, text) {
  const bytes = Buffer.from(text);
  for (let at = 0, size = 0; at < bytes.length; at += size) {
    size = random.int(1, 9);
    yield bytes.subarray(at, at + size);
  }
}

async function cutRows(chunks, syntax) {
  const window = new TextWindow();
  const cutter = new RowCutter(window, syntax, 1);
  const rows = [];
  while (!window.isLast) {
    await window.extend(chunks);
    while (cutter.cut()) rows.push({ ...cutter.row, fault: cutter.fault });
  }
  return rows;
}

/** The rows of all blocks, or the message of the refusal. */
async function rowsIn(blocks) {
  const rows = [];
  try {
    for await (const block of blocks) {
      const { length, width, marks, lines, empties } = block;
      const cell = (at) => (marks[at] ? [block.text(at), marks[at]] : null);
      for (let row = 0; row < length; row++) {
        rows.push([lines[row], empties[row], ...Array.from({ length: width }, (_, c) => cell(row * width + c))]);
      }
    }
  } catch (error) {
    return error.message;
  }
  return rows;
}

const csvParts = (delimiter) => [
  delimiter,
  delimiter,
  '"',
  '""',
  '\n',
  '\r\n',
  '\r',
  ' ',
  '\t',
  '\u00a0',
  'a',
  'é©',
  '1234567',
];

test('CSV is cut as csv-parse cuts it, wherever its chunks end', async () => {
  let accepted = 0;
  for (let seed = 0; seed < 4000; seed++) {
    const random = seeded(seed);
    const syntax = { delimiter: random.pick([',', '\t', ';', '§']), isPadded: random.chance(0.3) };
    const text = `${joined(random, csvParts(syntax.delimiter), 14)}${random.pick(['x', '\n'])}`;
    // Here we differ on purpose: any space after a closing quote is padding, and a cell's quotes do not open twice.
    if (syntax.isPadded ? /""\s+"|"\s*\u00a0/.test(text) : /" /.test(text)) continue;
    const rows = await cutRows(inChunks(random, text), syntax);
    const options = {
      delimiter: syntax.delimiter,
      trim: syntax.isPadded,
      relax_column_count: true,
      relax_quotes: true,
    };
    const judge = () => parse(text, { ...options, record_delimiter: ['\r\r\n', '\r\n', '\n', '\r'] });
    if (rows.some(({ fault }) => fault)) {
      assert.throws(judge, `seed ${seed}`);
      continue;
    }
    accepted++;
    assert.deepEqual(
      rows.map(({ cells }) => cells),
      judge(),
      `seed ${seed}`,
    );
    const lines = text.split(/\r\r?\n|\r|\n/);
    for (const row of rows) assert.equal(row.text.split(/[\r\n]/)[0], lines[row.line - 1], `seed ${seed}`);
  }
  assert.ok(accepted > 2000, `${accepted}`);
});

test('plain rows, which stay bytes, follow the same rules as the others', async () => {
  const cells = [
    '',
    '',
    ' ',
    'a',
    'b',
    '1',
    '""',
    '" "',
    '"x""y"',
    '"\n"',
    "'=1",
    "'\t",
    '="07"',
    '# c',
    '\u3000',
    'é',
    '"a"b',
    '\ufeffa',
  ];
  for (let seed = 0; seed < 1500; seed++) {
    const random = seeded(seed);
    const row = () => Array.from({ length: random.pick([1, 2, 2, 2, 2, 3]) }, () => random.pick(cells)).join(',');
    const text = ['a,b', row(), row(), row()].join('\n');
    const layout = {
      ...{ delimiter: ',', isPadded: false, firstLine: 1, quotesAll: random.chance(0.3) },
      ...{ headers: ['a', random.pick(['b', ''])], header: { line: 1, text: 'a,b' } },
    };
    const options = { ragged: random.chance(0.5), guard: random.chance(0.8), skip: [random.int(2, 9)] };
    const [fast, slow] = [new Notes(), new Notes()];
    const rows = await cutRows(inChunks(random, text), layout);
    assert.deepEqual(
      [await rowsIn(delimitedBlocks('in', inChunks(random, text), layout, options, fast)), fast.all],
      [await rowsIn(rowBlocks('in', [rows], layout, options, slow)), slow.all],
      `seed ${seed}`,
    );
  }
});

function randomJson(random, depth) {
  const gap = () => random.pick(['', '', '', ' ', '\t']);
  const some = (make) => Array.from({ length: random.int(0, 3) }, (_, i) => gap() + make(i) + gap()).join(',');
  const kind = depth === 0 ? 0 : random.int(depth > 3 ? 2 : 0, 4);
  if (kind === 0) return `{${some((i) => `"k${i}"${gap()}:${gap()}${randomJson(random, depth + 1)}`)}}`;
  if (kind === 1) return `[${some(() => randomJson(random, depth + 1))}]`;
  if (kind === 2) return `"${joined(random, ['a', 'é', '\\"', '\\\\', '\\n', '\\u00e9', '}', ' ,:'], 5)}"`;
  return random.pick(['0', '-1', '1.50', '1e5', '-0.1E-2', 'true', 'false', 'null']);
}

test('JSON is valid just when JSON.parse says so', () => {
  const outcomes = new Set();
  for (let seed = 0; seed < 10_000; seed++) {
    const random = seeded(seed);
    const whole = randomJson(random, 0);
    const at = random.int(1, whole.length);
    const text = (
      whole.slice(0, at) +
      joined(random, [...'{}[]",:\\0-.eu \x01'], 1) +
      whole.slice(at + random.int(0, 1))
    ).trim();
    const window = TextWindow.of(Buffer.from(text));
    const isValid = new JsonScanner(window).scan(0) === window.end;
    if (isValid) JSON.parse(text);
    else assert.throws(() => JSON.parse(text), `seed ${seed}: ${text}`);
    outcomes.add(isValid);
  }
  assert.equal(outcomes.size, 2);
  const deep = TextWindow.of(Buffer.from(`{"a":${'['.repeat(1e5)}${']'.repeat(1e5)}}`));
  assert.notEqual(new JsonScanner(deep).scan(0), INVALID);
});

test('JSON cells are the values that JSON.parse gives, wherever the chunks end', async () => {
  for (let seed = 0; seed < 600; seed++) {
    const random = seeded(seed);
    const objects = Array.from({ length: random.int(2, 4) }, () => randomJson(random, 0));
    const text = random.pick([
      objects.join('\n'),
      `${objects.join('\r\n')}\r\n`,
      objects.join('\r'),
      `[${objects.join(',\n')}]`,
    ]);
    const { fields, blocks } = readJson('in', text, inChunks(random, text), {}, new Notes());
    const value = ([cell, mark]) => (mark === 2 ? cell : JSON.parse(cell));
    const entries = (cells) => cells.flatMap((cell, c) => (cell ? [[fields[c].header, value(cell)]] : []));
    assert.deepEqual(
      (await rowsIn(blocks)).map(([line, , ...cells]) => [line, entries(cells)]),
      objects.map((json, i) => [i + 1, Object.entries(JSON.parse(json)).filter(([, item]) => item !== null)]),
      `seed ${seed}`,
    );
  }
});

test('numbers have the bits that Number gives them', () => {
  const random = seeded(1);
  const reader = new NumberReader();
  // These lie exactly between two doubles, or next to such a place.
  const texts = [
    '900719925474099.3e1',
    '450359962737049.65e1',
    '450359962737049.75e1',
    '450359962737049.6501e1',
    '0.1e-22',
    '-0',
  ];
  for (let i = 0; i < 50_000; i++) {
    const number = `${random.pick(['', '-', '+'])}${digits(random, random.int(1, 15))}.${digits(random, random.int(0, 12))}`;
    texts.push(
      number + random.pick(['', '', `e${random.int(-30, 30)}`]),
      String(random.next() * 10 ** random.int(-9, 14)),
    );
  }
  for (const text of texts) {
    assert.notEqual(reader.read(Buffer.from(text), 0, text.length, false), NOT_A_NUMBER, text);
    assert.ok(Object.is(reader.value, Number(text)) && reader.end === text.length, text);
  }
});

test('seeing one cell of each form gives the profile that seeing every cell gives', () => {
  // biome-ignore format: a list
  const words = [
    'x', 'valve open', 'Mars', 'May 5 2020', 'mon, 6 jan 2020', 'JD 2451545.0', 'JDTDB 2451545.0', 'A.D. 2030-Jan-01', 'NA', 'n/a',
    'NAME', 'n.a.', 'UNK', 'UNKNOWN', 'unknown', 'INDEF', 'nan', 'Infinity', 'information', 'None\t\t\t\t\t', 'null', 'Жук', '１２',
    '2020-03-04', '2020-03-04 05:06:07', '2020-064T05:06:07.5Z', '2020-02-30', '03/04/2020', '', '-', '[]', '[1,', '[a]', '["a"]',
  ];
  for (let seed = 0; seed < 1500; seed++) {
    const random = seeded(seed);
    const decimals = () =>
      random.pick(['', '', '.', ',']).replace(/./, (mark) => mark + digits(random, random.pick([0, 1, 3, 3, 4])));
    const number = () =>
      random.pick(['', '', '', '-', ' ']) +
      digits(random, random.pick([0, 1, 1, 3, 4, 5, 10, 16])) +
      decimals() +
      random.pick(['', '', '', 'e2', 'e307']);
    const make = random.pick([number, number, () => random.pick(words), () => `[${number()}, ${number()}]`]);
    const mark = random.pick([undefined, undefined, 'plain', 'point', 'comma']);
    const block = new CellBlock(1);
    const [fast, slow] = [new FieldProfile(), new FieldProfile()];
    for (let line = 1, last = random.int(2, 12); line <= last; line++) {
      const [text, isQuoted] = [make(), random.chance(0.2)];
      block.setText(0, text, isQuoted);
      block.endRow(line);
      slow.add({ text: text.trim(), line, mark, isQuoted, count: 1 });
    }
    new FieldReader([], undefined).read(block, 0, fast, { mark });
    const plain = (profile) => JSON.parse(JSON.stringify({ ...profile, longest: 0 }));
    assert.deepEqual(plain(fast), plain(slow), `seed ${seed}`);
  }
});

test.run();
