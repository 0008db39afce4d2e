import assert from 'node:assert/strict';
import { test } from 'uvu';
import { KernelSet } from '../../dist/index.js';
import { queryFiles } from '../judge/cspice.js';
import * as pool from '../judge/kernel-pool.js';
import { kernel, REAL_EKS, testWith } from '../support/needs.js';
import { rowsOf } from './support.js';

const PUBLISHED = [
  ["SELECT COMMAND FROM CASSINI_CMD_DICT WHERE SUBSYSTEM = 'ISS'", 84],
  ["SELECT COMMAND FROM CASSINI_CMD_DICT WHERE COMMAND LIKE '*power*'", 36],
  ['SELECT REQUEST_ID FROM CASSINI_SP_REQUEST WHERE REQUEST_TITLE IS NULL', 380],
  ["SELECT REQUEST_ID FROM CASSINI_SP_REQUEST WHERE BEGIN_TIME BETWEEN '2017-05-01' AND '2017 MAY 8'", 157],
  [
    "SELECT R.REQUEST_ID FROM CASSINI_SP_REQUEST R, CASSINI_SP_REQ_OBS O WHERE R.REQUEST_ID = O.REQUEST_ID AND R.SUBSYSTEM = 'CIRS'",
    118,
  ],
  ["SELECT COMMAND, DESCRIPTION, PARAMETER_RANGE FROM CASSINI_CMD_DICT WHERE SUBSYSTEM > 'S' ORDER BY COMMAND"],
  [
    "SELECT A.REQUEST_ID, B.REQUEST_ID FROM CASSINI_SP_REQUEST A, CASSINI_SP_REQUEST B WHERE A.SUBSYSTEM = 'CIRS' AND B.BEGIN_TIME BETWEEN A.BEGIN_TIME AND A.END_TIME",
  ],
];

testWith('cspice', 'kernels')("queries on Cassini's kernels give the known counts and the rows of CSPICE", async () => {
  const paths = REAL_EKS.map(kernel);
  const kernels = new KernelSet();
  for (const path of paths) await kernels.load(path);
  pool.furnsh(kernel('naif0012.tls'));
  for (const [query, count] of PUBLISHED) {
    const ours = (await rowsOf(kernels, query)).map((row) => String(Object.values(row)));
    assert.ok(count === undefined ? ours.length > 0 : ours.length === count, `${query}: ${ours.length} rows`);
    assert.deepEqual(
      ours.sort(),
      queryFiles(query, ...paths)
        .map(String)
        .sort(),
      query,
    );
  }
  await kernels.close();
});

test.run();
