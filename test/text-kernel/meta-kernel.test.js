import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { test } from 'uvu';
import * as cspice from '../judge/kernel-pool.js';
import { throwsWith } from '../support/assert.js';
import { testWith } from '../support/needs.js';
import { scratchDir } from '../support/scratch.js';
import { data, poolOf, read, variablesOf } from './load.js';

const META = data(
  "PATH_SYMBOLS = ( 'A' 'AB' 'C' 'A' )",
  "PATH_VALUES = ( 'one' 'tw+' 'o' '$A' 'unused' )",
  "KERNELS_TO_LOAD = ( '$A.tk' '$ABC' 'x$A$+' 'AB' '$a' )",
  "KERNELS_TO_LOAD += ( '$C' 'end+' )",
  'KEPT = 1',
);
const FILES = ['one.tk', 'twoC', 'xonetwo', '$a', '$A', 'end'];

test('a meta-kernel lists its files, and only its other variables reach the pool', () => {
  assert.deepEqual(read(META).kernelsToLoad, FILES);
  assert.deepEqual(variablesOf(poolOf(META)), { KEPT: [1] });
  assert.deepEqual(read(data("PATH_VALUES = 'x'")).kernelsToLoad, []);
  assert.equal(read(data('A = 1')).kernelsToLoad, undefined);
});

testWith('cspice')('CSPICE loads the same files', () => {
  process.chdir(scratchDir());
  for (const file of FILES) writeFileSync(file, 'comment\n');
  cspice.loadOnly(META);
  process.chdir(tmpdir());
  assert.deepEqual(cspice.loadedFiles().slice(1), read(META).kernelsToLoad);
  assert.deepEqual(cspice.variables(), variablesOf(poolOf(META)));
});

test('a symbol that does not match is named, with the likely cause', () => {
  const why = (symbols) => {
    const values = symbols && `PATH_SYMBOLS = ${symbols}\nPATH_VALUES = ${symbols}`;
    return read(data(values, "KERNELS_TO_LOAD = '$base/a.tls'")).unmatched?.get('$base/a.tls');
  };
  assert.equal(why("'$base'"), "$base matches no path symbol: PATH_SYMBOLS has '$base', but must have 'base'");
  assert.match(why("'BASE'"), /has 'BASE', but must have 'base'$/);
  assert.match(why("( 'A' 'B' )"), /has 'A', 'B'$/);
  assert.match(why(''), /sets no PATH_SYMBOLS/);
  assert.equal(why("'base'"), undefined);
});

test('a long path needs no continuation', () => {
  const folder = '/deep'.repeat(200);
  const text = data("PATH_SYMBOLS = 'K'", `PATH_VALUES = '${folder}'`, "KERNELS_TO_LOAD = '$K/a.tls'");
  assert.deepEqual(read(text).kernelsToLoad, [`${folder}/a.tls`]);
});

test('faulty directions are refused', () => {
  const faults = [
    ['PATHMISMATCH', "PATH_SYMBOLS = ( 'A' 'B' )\nPATH_VALUES = 'a'"],
    ['TYPEMISMATCH', 'KERNELS_TO_LOAD = 1'],
    ['BLANKFILENAME', "KERNELS_TO_LOAD = ' '"],
    ['BADVARNAME', `PATH_SYMBOLS = '${'A'.repeat(81)}'\nPATH_VALUES = 'a'`],
    [
      'FILENAMETOOLONG',
      `PATH_SYMBOLS = 'A'\nPATH_VALUES = '${'a'.repeat(1e5)}'\nKERNELS_TO_LOAD = '${'$A'.repeat(1e5)}'`,
    ],
  ];
  for (const [code, text] of faults) throwsWith(() => read(data(text)), `SPICE(${code})`, /^test\.tk: /);
});

test('a meta-kernel whose data marker is misplaced says so', () => {
  const list = "KERNELS_TO_LOAD = ( 'a.tls' )";
  const cases = [
    [`KPL/MK\n\\begindata ${list}`, /:2: .*alone on its line/],
    [`KPL/MK \\begindata\n${list}`, /:1: .*alone on its line/],
    [`\\BEGINDATA\n${list}`, /:1: .*BEGINDATA/],
    [`/begindata\n${list}`, /:1: .*\/begindata/],
    [`KPL/MK\n${list}`, /:2: .*comment section/],
    [`${list}\n\\begindata`, /:1: .*comment section/],
    [`${data("PATH_VALUES = 'x'")}\\begintext\n\\begin data\n${list}`, /:4: .*alone on its line/],
  ];
  for (const [text, pattern] of cases) throwsWith(() => read(text), 'EKERNEL(MISPLACEDMARKER)', pattern);
});

test('a list of files shown as an example in another kernel is only a comment', () => {
  const { assignments, kernelsToLoad } = read(`Use it so: \\begindata\nKERNELS_TO_LOAD = 'me.tf'\n${data('A = 1')}`);
  assert.deepEqual([assignments.length, kernelsToLoad], [1, undefined]);
});

test.run();
