import assert from 'node:assert/strict';
import { test } from 'uvu';
import { createSpice } from '../../dist/spice/index.js';
import { cspice } from '../judge/cspice.js';
import { outcome } from '../judge/kernel-pool.js';
import { cString, routine } from '../judge/library.js';
import { numbersEk } from '../kernels/support.js';
import { assertSound, range } from '../query/support.js';
import { rejectsWith, throwsWith } from '../support/assert.js';
import { testWith } from '../support/needs.js';
import { appendSegment } from '../support/random-tables.js';
import { scratchPath } from '../support/scratch.js';

const int = (length = 1) => new Int32Array(length);
const pointers = (count) => range(count, () => 'void *').join(', ');

/** Binds a routine. `use` gets it, and returns what our routine of that name would. */
const bound = (name, parameters, use) => {
  const call = routine(`void ${name}_c(${parameters})`);
  return (...args) => use(call, ...args);
};

const fetcher = (name, room) =>
  bound(name, `int, int, int, ${room ? '' : 'int, '}${pointers(3)}`, (call, ...place) => {
    const [text, isNull, found] = [Buffer.alloc(100), int(), int()];
    call(...place, ...(room ? [room] : [text.length, text]), isNull, found);
    if (!found[0]) return undefined;
    return isNull[0] ? null : (room?.[0] ?? cString(text));
  });

const judge = {
  ekgi: fetcher('ekgi', int()),
  ekgd: fetcher('ekgd', new Float64Array(1)),
  ekgc: fetcher('ekgc'),
  eknelt: routine('int eknelt_c(int, int)'),
  ektnam: bound('ektnam', 'int, int, void *', (call, n, name = Buffer.alloc(65)) => call(n, 65, name) ?? cString(name)),
  ekccnt: bound('ekccnt', 'const char *, void *', (call, table, count = int()) => call(table, count) ?? count[0]),
  ekcii: bound('ekcii', `const char *, int, int, ${pointers(2)}`, (call, table, index) => {
    const [name, words] = [Buffer.alloc(33), int(6)];
    call(table, index, name.length, name, words);
    const [cclass, dtype, strlen, size, indexd, nullok] = words;
    return { column: cString(name), attdsc: { cclass, dtype, strlen, size, indexd: !!indexd, nullok: !!nullok } };
  }),
  ekfind: bound('ekfind', `const char *, int, ${pointers(3)}`, (call, query, count = int()) => {
    call(query, 100, count, int(), Buffer.alloc(100));
    return count[0];
  }),
  ekpsel: bound('ekpsel', `const char *, int, int, int, ${pointers(9)}`, (call, query) => {
    const [count, lists, names] = [int(), range(4, () => int(50)), range(2, () => Buffer.alloc(50 * 65))];
    call(query, 100, 65, 65, count, ...lists, ...names, int(), Buffer.alloc(100));
    const [xbegs, xends, xtypes, xclass] = lists.map((list) => [...list.subarray(0, count[0])]);
    const [tabs, cols] = names.map((list) => range(count[0], (i) => cString(list, 65 * i)));
    return { n: count[0], xbegs, xends, xtypes, xclass, tabs, cols };
  }),
};

const COLUMNS = [
  { name: 'I', type: 'integer', indexed: true, nullable: true },
  { name: 'D', type: 'double', size: 'variable', nullable: true },
  { name: 'ET', type: 'time', nullable: true },
  { name: 'C', type: 'character', length: 'variable', nullable: true },
  { name: 'CA', type: 'character', length: 4, size: 2, nullable: true },
  { name: 'IA', type: 'integer', size: 3, nullable: true },
];

/** Table TAB has a full row, a row of nulls, and a row with nothing written but I. */
async function sampleFile() {
  const [spice, path] = [createSpice(), scratchPath()];
  const handle = await spice.ekopn(path, 'sample', 0);
  const full = { I: 1, D: [0.5, 2], ET: 60, C: '', CA: ['ab', ' c'], IA: [7, 8, 9] };
  await appendSegment(spice, handle, 'TAB', COLUMNS, [
    full,
    Object.fromEntries(COLUMNS.map(({ name }) => [name, null])),
  ]);
  await spice.ekacei(handle, 0, await spice.ekappr(handle, 0), 'I', 3);
  await appendSegment(spice, handle, 'OTHER', COLUMNS.slice(2, 4), []);
  await spice.ekcls(handle);
  return path;
}

testWith('cspice')('the query routines give the values and the errors of CSPICE', async () => {
  const [spice, path] = [createSpice(), await sampleFile()];
  const agree = (name, ...args) =>
    assert.deepEqual(
      outcome(() => spice[name](...args)),
      outcome(() => judge[name](...args)),
      `${name}(${args})`,
    );
  const agreeOnAll = () => {
    for (const n of [-1, 0, 1, 2]) agree('ektnam', n);
    for (const table of ['TAB', ' t ab', 'other', 'NONE', ' ', '']) {
      agree('ekccnt', table);
      for (const index of range(8, (i) => i - 1)) agree('ekcii', table, index);
    }
    for (const item of range(8, (i) => i - 1)) {
      for (const row of [-1, 0, 1, 2, 3]) {
        agree('eknelt', item, row);
        for (const element of [-1, 0, 1, 2, 3])
          for (const name of ['ekgi', 'ekgd', 'ekgc']) agree(name, item, row, element);
      }
    }
  };
  agreeOnAll();
  const handles = [await spice.eklef(path), cspice.eklef(path)];
  agreeOnAll();
  const query = 'SELECT I, D, ET, C, CA, IA FROM TAB';
  assert.equal(await spice.ekfind(query), judge.ekfind(query));
  agree('ekpsel', query);
  agree('ekpsel', 'select  i, q . ca, other.et from tab q, other');
  agreeOnAll();
  await spice.ekuef(handles[0]);
  cspice.ekuef(handles[1]);
  agreeOnAll();
});

test('ekfind waits for earlier loads, and a faulty query leaves the result alone', async () => {
  const spice = createSpice();
  const path = await assertSound(await numbersEk(range(50_000)));
  const [, count] = await Promise.all([spice.furnsh(path), spice.ekfind('SELECT X FROM T WHERE X >= ?', [100])]);
  assert.equal(count, 49_900);
  await rejectsWith(spice.ekfind('SELECT Y FROM T'), 'EKERNEL(BADQUERY)');
  await rejectsWith(spice.ekfind(''), 'SPICE(EMPTYSTRING)');
  throwsWith(() => spice.ekpsel('SELECT'), 'EKERNEL(BADQUERY)');
  assert.deepEqual(
    range(count, (row) => spice.ekgi(0, row)),
    range(count, (row) => row + 100),
  );

  assert.deepEqual(spice.ekpsel('SELECT COUNT(*) FROM T'), {
    n: 1,
    xbegs: [7],
    xends: [14],
    xtypes: [2],
    xclass: [1],
    tabs: [''],
    cols: [''],
  });
  await spice.ekfind('SELECT COUNT(*) FROM T A, T B WHERE A.X = B.X');
  assert.equal(spice.ekgi(0, 0), 50_000);
  await spice.ekfind('SELECT COUNT(*) FROM T A, T B');
  assert.equal(spice.ekgd(0, 0), 2.5e9);
  throwsWith(() => spice.ekgi(0, 0), 'SPICE(INVALIDTYPE)');
  await spice.kclear();
});

test.run();
