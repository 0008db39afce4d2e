import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { test } from 'uvu';
import { complete } from '../../dist/cli/shell/completion.js';
import { History } from '../../dist/cli/shell/history.js';
import { KernelSet } from '../../dist/index.js';
import { makeEk, rowsOf } from '../interchange/support.js';
import { testWith } from '../support/needs.js';
import { scratchPath } from '../support/scratch.js';
import { clockKernel, ekernel, MAIN, SAMPLE } from './support.js';

const script = (lines, ...argv) => ekernel(['shell', '--format', 'csv', ...argv], { input: lines.join('\n') });

test('a query ends at a semicolon outside strings and names, or with the input', async () => {
  const lines = [
    '\ufeff-- a comment; and no query\r',
    `.load ${SAMPLE}\r`,
    "SELECT ID AS [a;b] -- it's a name; no more",
    "  # it's ignored",
    "FROM EVENTS WHERE ID = 1 OR NOTE = 'it''s -- ;",
    ".quit'; SELECT ID FROM EVENTS WHERE ID = 2;; .format jsonl;",
    'SELECT ID FROM EVENTS WHERE ID = 3',
  ];
  assert.deepEqual(await script(lines), { code: 0, out: '"A;B"\n1\nID\n2\n{"ID":3}\n', err: '' });
  assert.deepEqual(await script(['.quit', 'nonsense;']), { code: 0, out: '', err: '' });
});

test('from a pipe, each failure names its line, and the exit code is 1', async () => {
  const lines = ['', 'SELECT ID,', ' NOTES FROM EVENTS;', '.tabels', '.load', '.time local', '.time sclk', '.tables'];
  const { code, out, err } = await script(lines, SAMPLE);
  assert.deepEqual([code, out], [1, 'EVENTS  12 rows\nPASSES  4 rows\n']);
  assert.match(err, /^ekernel: line 2: query, line 2, column 2: .*\n {3}NOTES FROM EVENTS;\n {3}\^{5}\n/);
  assert.match(
    err,
    /line 4: .*did you mean \.tables\?\n.*line 5: \.load needs FILE\n.*line 6: .*utc, et.*\n.*line 7: no clock/,
  );
});

test('the dot commands describe, search and set', async () => {
  const time = 'SELECT ET FROM EVENTS LIMIT 1;';
  const lines = ['.schema passes', '.search "Safe mode"', `.load ${clockKernel(-82)}`, '.time sclk CASSINI', time];
  const { out, err } = await script([...lines, '.time doy', time, '.time', '.help'], SAMPLE);
  assert.equal(err, '');
  assert.match(out, /^PASSES, 4 rows\n {2}STATION +character\(16\)\n/);
  assert.match(out, /,EVENTS,7,NOTE,2031-08-11T03:30:42\.000000,Safe mode after a wheel fault\n/);
  assert.match(out, /\nET\n1\/0984518882\.176\nET\n2031-073T09:26:53\.500000\ndoy\n.*\.output.*GROUP BY/s);
});

test('.output gathers results in a file, and replaces none unasked', async () => {
  const [text, ek] = [scratchPath('out.tsv'), scratchPath()];
  const query = (id) => `SELECT ID, SUBSYSTEM FROM EVENTS WHERE ID = ${id};`;
  const lines = [`.output ${text}`, query(1), query(2), `.output ${ek}`, query(1), query(2), '.output', query(1)];
  const first = await script(lines, SAMPLE);
  assert.equal(first.out, 'ID,SUBSYSTEM\n1,POWER\n');
  assert.match(first.err, /^ekernel: line 6: .*holds one result.*\n$/);
  assert.deepEqual(await rowsOf(ek), [{ ID: 1, SUBSYSTEM: 'POWER' }]);
  assert.match((await script([`.output ${text}`])).err, /exists already; --force/);
  assert.equal(readFileSync(text, 'utf8'), 'ID\tSUBSYSTEM\n1\tPOWER\nID\tSUBSYSTEM\n2\tCOMMS\n');

  const early = await makeEk(['T', { T: { type: 'time' } }, [{ T: -5 }]]);
  const failing = [`.output ${text} --force`, query(2), '.time sclk', 'SELECT T FROM T;'];
  assert.equal((await script(failing, SAMPLE, early, clockKernel(-82))).code, 1);
  assert.equal(readFileSync(text, 'utf8'), 'ID\tSUBSYSTEM\n2\tCOMMS\n');
});

test('completion goes by the place in the statement', async () => {
  const kernels = new KernelSet();
  await kernels.load(SAMPLE);
  await kernels.load(await makeEk(['T', { GROUP: { type: 'integer' } }, [{ GROUP: 1 }]]));
  for (const [typed, expected] of [
    ['s|', ['SELECT']],
    ['select s|', ['SUBSYSTEM', 'STATION', 'SUM']],
    ['select st| from events', []],
    ['select *\nfrom e|', ['EVENTS']],
    ['select * from events e, |', ['EVENTS', 'PASSES', 'T']],
    ['select p.b| from events e, passes p', ['BEGIN_TIME', 'BANDS']],
    ['select * from t where gr|', ['[GROUP]', 'GROUP']],
    ["select * from events where note = 'su|", []],
    ['.s|', ['.schema', '.search']],
    ['.schema p|', ['PASSES']],
    ['.format js|', ['jsonl', 'json']],
    [`.load ${SAMPLE.slice(0, -1)}|`, [SAMPLE]],
  ]) {
    const [, pending, before, after] = /^(.*\n|)(.*)\|(.*)$/.exec(typed);
    assert.deepEqual(complete(pending, before, after, kernels)[0], expected, typed);
  }
  await kernels.close();
});

testWith('linux')('the history is private, and holds no secret of a URL', () => {
  const path = scratchPath('history');
  process.env.EKERNEL_HISTORY = path;
  new History(assert.fail).add('.load https://name:SECRET@example.invalid/a.bdb?Signature=SECRET');
  assert.deepEqual(new History(assert.fail).entries, ['.load https://example.invalid/a.bdb']);
  assert.equal(statSync(path).mode & 0o777, 0o600);
});

/** Hands `use` a terminal in which the command runs. */
async function inTerminal(command, use) {
  const socket = scratchPath('tmux');
  const tmux = (...args) => execFileSync('tmux', ['-S', socket, '-f', '/dev/null', ...args], { encoding: 'utf8' });
  tmux('new-session', '-d', '-x', '120', '-y', '60', `${command}; echo "exit $?"; read line`);
  /** Types keys, and waits until the screen ends as expected. */
  async function press(keys, expected) {
    for (const key of keys) tmux('send-keys', '--', key.replace(/;$/, '\\;'));
    for (const deadline = Date.now() + 30_000; ; await setTimeout(40)) {
      const screen = tmux('capture-pane', '-p').trimEnd();
      if (expected.test(screen) || Date.now() > deadline) return assert.match(screen, expected);
    }
  }
  try {
    await use(press);
  } finally {
    tmux('kill-server');
  }
}

testWith('tmux')('at a terminal the shell completes, recalls, and survives Ctrl-C', async () => {
  const rows = Array.from({ length: 20_000 }, (_, N) => ({ N, S: '\x1b[2J\x1b]0;title\x07' }));
  const big = await makeEk(['BIG', { N: { type: 'integer' }, S: { type: 'character' } }, rows]);
  const shell = `EKERNEL_HISTORY='${scratchPath('history')}' '${process.execPath}' '${MAIN}' shell '${SAMPLE}' '${big}'`;
  await inTerminal(`${shell}; ${shell}`, async (press) => {
    await press([], /^EVENTS +12 rows\n.*\nek>$/s);
    await press(['select S from BIG limit 1;', 'Enter'], /^EVENTS.*\\u001b\[2J.*\n1 row\nek>$/s);
    await press(
      ['select count(*) from BIG A, BIG B, BIG C where A.N <> B.N and B.N <> C.N;', 'Enter'],
      /Working \d+ s$/,
    );
    await press(['C-c'], /\nStopped\.\nek>$/);
    await press(['select nothing', 'Enter'], /\n\.\.>$/);
    await press(['C-c'], /\^C\nek>$/);
    await press(['select subs'], /subs$/);
    await press(['Tab'], /ek> select SUBSYSTEM$/);
    await press(['Enter', '.schema passes', 'Enter'], /MEGABYTES +double +nullable\n\.\.>$/);
    await press(['from ev'], /from ev$/);
    await press(['Tab'], /\.\.> from EVENTS$/);
    await press([' limit 1;', 'Enter'], /\nPOWER\n1 row\nek>$/);
    await press(['C-d'], /\nek>\nEVENTS +12 rows\n.*\nek>$/s);
    await press(['Up'], /ek> select SUBSYSTEM from EVENTS limit 1;$/);
    await press(['C-u', 'select X from BIG;', 'Enter'], /\n {2}select X from BIG;\n {9}\^\nek>$/);
    await press(['.quit', 'Enter'], /\nexit 0$/);
  });
});

test.run();
