// The questions that open docs/queries.md: the page shows what the command prints, and plain loops give the same answers.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import { KernelSet } from '../../dist/index.js';
import { ekernel, projectPath } from '../cli/support.js';
import { collect } from '../support/ek-files.js';
import { kernel, testWith } from '../support/needs.js';
import { valuesOf } from './support.js';

const page = readFileSync(projectPath('docs/queries.md'), 'utf8');
const QUESTIONS = [...page.matchAll(/```console\n\$ ekernel query "([^"]+)" (\S+)\n([^`]+)```/g)];

/** For each key, how many different values its rows have. The greatest counts come first. */
function tally(rows, keyOf, valueIn) {
  const keys = [...new Set(rows.map(keyOf))];
  const counts = keys.map((key) => [key, new Set(rows.filter((row) => keyOf(row) === key).map(valueIn)).size]);
  return counts.sort((a, b) => b[1] - a[1]);
}

testWith('kernels')('the five questions have the answers that the manual shows', async () => {
  const kernels = new KernelSet();
  for (const name of ['11A.bdb', 'S99_CIMSSSUPa.bep']) await kernels.load(kernel(name));
  const entries = await collect(kernels.table('CASSINI_CMD_DICT').rows());
  const requests = await collect(kernels.table('CASSINI_SP_REQUEST').rows());
  const utc = (et) => kernels.et2utc(et, 'ISOC', 6);
  const subsystemOf = ({ SUBSYSTEM }) => SUBSYSTEM;

  const mentions = entries.filter(({ DESCRIPTION }) => /flight software/i.test(DESCRIPTION?.join(' ')));
  const instant = kernels.str2et('2017-04-26T09:00');
  const radar = requests.filter(({ SUBSYSTEM }) => SUBSYSTEM === 'RADAR');
  const overlaps = (b) =>
    b.SUBSYSTEM !== 'RADAR' && radar.some((a) => a.BEGIN_TIME < b.END_TIME && b.BEGIN_TIME < a.END_TIME);
  const answers = [
    [[138, new Set(mentions.map(({ COMMAND }) => COMMAND)).size]],
    tally(entries, subsystemOf, ({ COMMAND }) => COMMAND).slice(0, 3),
    tally(
      requests,
      ({ BEGIN_TIME }) => `${utc(BEGIN_TIME).slice(0, 10)}T00:00:00.000000`,
      (row) => row,
    ).slice(0, 3),
    requests
      .filter(
        ({ SUBSYSTEM, BEGIN_TIME, END_TIME }) => SUBSYSTEM === 'CDA' && BEGIN_TIME <= instant && instant <= END_TIME,
      )
      .sort((a, b) => a.END_TIME - b.END_TIME)
      .map(({ REQUEST_ID, END_TIME }) => [REQUEST_ID, utc(END_TIME)]),
    tally(requests.filter(overlaps), subsystemOf, ({ REQUEST_ID }) => REQUEST_ID)
      .filter(([, count]) => count > 5)
      .sort(),
  ];

  assert.equal(QUESTIONS.length, answers.length);
  for (const [q, [, query, file, shown]] of QUESTIONS.entries()) {
    assert.deepEqual(await ekernel(['query', query, kernel(file)]), { code: 0, out: shown, err: '' });
    const cells = shown
      .trimEnd()
      .split('\n')
      .slice(2)
      .map((line) => line.trim().split(/ +/));
    assert.deepEqual(cells.map(String), answers[q].map(String), query);
  }
  const byElement = "SELECT COUNT(*) FROM CASSINI_CMD_DICT WHERE ANY(DESCRIPTION) LIKE '*flight software*'";
  assert.deepEqual(await valuesOf(kernels, byElement), [84]);
  const hits = await collect(kernels.search('flight software'));
  assert.equal(hits.filter(({ column }) => column === 'DESCRIPTION').length, 138);
  await kernels.close();
});

test.run();
