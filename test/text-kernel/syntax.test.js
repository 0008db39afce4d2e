import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as cspice from '../judge/kernel-pool.js';
import { throwsWith } from '../support/assert.js';
import { kernel, testWith } from '../support/needs.js';
import { seeded } from '../support/random.js';
import { data, poolOf, read, variablesOf } from './load.js';

const SAMPLE = [
  '\\begindata',
  "WHO = ( 'it''s', 'café  ',",
  '  \\begintext',
  'WHO = 0',
  '\t\\begindata  ',
  "\t'c' ) ignored",
  'N = 1.5D3,, -2',
  'N+=@2000-JAN-2/12:00',
].join('\n');
const EXPECTED = { WHO: ["it's", 'café', 'c'], N: [1500, -2, 86400] };

const FAULTS = [
  ['BADVARASSIGN', 'stray text here'],
  ['BADVARASSIGN', 'B ='],
  ['BADVARASSIGN', 'B = ()'],
  ['BADVARASSIGN', 'B = (( 1 ))'],
  ['BADVARASSIGN', ','],
  ['BADVARNAME', `${'B'.repeat(33)} = 1`],
  ['NONPRINTINGCHAR', 'B\x01 = 1'],
  ['TYPEMISMATCH', "B = 1 'x'"],
  ['TYPEMISMATCH', 'B = ( 1 = 2 )'],
  ['TYPEMISMATCH', "B = ''"],
  ['TYPEMISMATCH', "A += 'x'"],
  ['NUMBEREXPECTED', 'B = "x"'],
  ['BADTIMESPEC', 'B = @yesterday'],
  ['BADTIMESPEC', 'B = @2000-JAN-1/12:00TDB'],
  ['BADTIMESPEC', 'B = @2000-JAN-1/3:00PM'],
];

test('a kernel reads the same however it was saved', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  for (const ending of ['\n', '\r\n', '\r']) {
    for (const text of [SAMPLE, `${SAMPLE}\n`].map((text) => text.replaceAll('\n', ending))) {
      const marked = `\ufeff${text}`;
      const saved = [
        text,
        marked,
        Buffer.from(text, 'latin1'),
        ...[text, marked].flatMap((t) => [utf16(t), utf16(t).swap16()]),
      ];
      for (const content of saved) assert.deepEqual(variablesOf(poolOf(content)), EXPECTED);
    }
  }
});

test('long lines and strings are read whole, and the end of a line or file closes what is open', () => {
  const long = 'x'.repeat(500);
  const pool = poolOf(data(`A = '${long}'`, `B = ${'1 '.repeat(200_000)}`, "C = 'open", 'D = ( 1', '2'));
  assert.deepEqual(
    [pool.get('A'), pool.get('B').length, pool.get('C'), pool.get('D')],
    [[long], 200_000, ['open'], [1, 2]],
  );
});

test('a fault gives the file and line, and leaves the pool as it was', () => {
  const pool = poolOf(data('A = 1'));
  const ownFaults = [
    ['BADVARASSIGN', 'B = ('],
    ['BADTIMESPEC', 'B = @999999999-JAN-1'],
  ];
  for (const [code, line] of [...FAULTS, ...ownFaults]) {
    throwsWith(() => pool.apply(read(data('A += 2', line))), `SPICE(${code})`, /^test\.tk:3: /);
  }
  assert.deepEqual(variablesOf(pool), { A: [1] });
});

test('empty and binary files are refused, and a file of comments holds nothing', () => {
  throwsWith(() => read(''), 'SPICE(FILEREADFAILED)', /test\.tk/);
  throwsWith(() => read([0x1f, 0x8b, 8, 0, 0, 0]), 'SPICE(UNKNOWNKERNELTYPE)', /binary/);
  assert.deepEqual(read('A = 1\n'), { file: 'test.tk', assignments: [] });
});

test('a parsed kernel can be applied again, and a clone goes its own way', () => {
  const appending = read(data('A += 2', "S = 'x'"));
  const pool = poolOf(data('A = 1', 'S = 0'));
  const clone = pool.clone();
  clone.apply(appending);
  clone.apply(appending);
  assert.deepEqual(variablesOf(pool), { A: [1], S: [0] });
  assert.deepEqual(
    [clone.numbers('A'), clone.strings('A'), clone.strings('S'), clone.numbers('S')],
    [[1, 2, 2], undefined, ['x'], undefined],
  );
});

test('damaged text gives a kernel or an EkError', () => {
  const random = seeded(2);
  const outcomes = new Set();
  for (let i = 0; i < 3000; i++) {
    const bytes = Buffer.from(SAMPLE);
    for (let n = random.int(1, 4); n > 0; n--) bytes[random.int(0, bytes.length - 1)] = random.int(0, 255);
    outcomes.add(cspice.outcome(() => poolOf(bytes).names().length));
  }
  assert.ok(outcomes.has(2) && outcomes.has('SPICE(BADTIMESPEC)'));
});

function assertAgrees(text) {
  const theirs = cspice.outcome(() => {
    cspice.loadOnly(text);
    return cspice.variables();
  });
  assert.deepEqual(
    cspice.outcome(() => variablesOf(poolOf(text))),
    theirs,
    String(text),
  );
  return theirs;
}

testWith('cspice')("faults have CSPICE's codes", () => {
  for (const [code, line] of FAULTS) assert.equal(assertAgrees(data('A = 1', line)), `SPICE(${code})`);
});

testWith('cspice')("dates have CSPICE's values", () => {
  const dates =
    '2000-13-45 2000-JAN-1.5 JD2451546.3 18BC-JUN-3 18AD-JUN-3 2000-400// 01-MAY-1991/16:25.3 2000-01-01T12:00:01.14Z 2000-JAN-1/25:61:61 99-1-1T 1/2/3';
  for (const date of dates.split(' ')) assert.equal(assertAgrees(data(`A = @${date}`)).A.length, 1);
});

testWith('cspice')('random data sections agree with CSPICE', () => {
  const random = seeded(3);
  const pieces = [
    '1',
    '2.5',
    '1.14',
    'pi',
    '@2000-JAN-1',
    "'x'",
    "'a''b '",
    ',',
    ')',
    '(',
    '=',
    'B',
    '\n',
    '\nB += ( 1',
    '\nA = 7',
    '\n\\begintext\n',
  ];
  let loaded = 0;
  for (let i = 0; i < 2000; i++) {
    const start = random.pick(['A = ', 'A=(', 'A += ( ']) + random.pick(['3', "'y'"]);
    const rest = Array.from({ length: random.int(0, 4) }, () => random.pick([' ', '\t', ', ']) + random.pick(pieces));
    if (assertAgrees(data(start + rest.join(''))).A) loaded++;
  }
  assert.ok(loaded > 500);
});

testWith('cspice', 'kernels')("real kernels give CSPICE's variables", () => {
  for (const name of ['naif0012.tls', 'naif0012.tls.pc', 'licia_002.tf', 'didymos_system_000.tf']) {
    assert.ok(Object.keys(assertAgrees(readFileSync(kernel(name)))).length > 1);
  }
});

test('a line too long to split is refused', () => {
  throwsWith(() => read(data(`A = ${'1,'.repeat(2 ** 19)}`)), 'EKERNEL(LIMIT)', /test.tk.*2/);
});

test.run();
