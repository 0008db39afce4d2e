// Writers that run as different users. Only root can arrange that.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { chmodSync, chownSync, copyFileSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import { writeTable } from '../support/ek-files.js';
import { testWith } from '../support/needs.js';
import { scratchDir } from '../support/scratch.js';

const [ANN, BOB, TEAM] = [61001, 61002, 61000];
const original = await writeTable({ N: { type: 'integer' } }, [{ N: 0 }]);

/** A file of Bob's that the team may write, in a folder of the given mode. */
function shared(mode) {
  const folder = scratchDir();
  chmodSync(dirname(folder), 0o711);
  chownSync(folder, 0, TEAM);
  chmodSync(folder, mode);
  const path = join(folder, 'test.bdb');
  copyFileSync(original, path);
  chownSync(path, BOB, TEAM);
  chmodSync(path, 0o660);
  return path;
}

/** Starts an edit as a user, ends it with `ending`, and gives the error's message if there is one. */
function editAs(user, path, ending = 'await edit.close()', groups = [TEAM]) {
  const code = `import 'node:child_process';
    import { editEk } from ${JSON.stringify(import.meta.resolve('ekernel'))};
    process.setgroups(${JSON.stringify(groups)}); process.setgid(${user}); process.setuid(${user});
    try {
      const edit = await editEk(process.argv[1]);
      await edit.addComments(['Edited']);
      ${ending};
    } catch (error) {
      console.log(error.message);
    }`;
  // Another user cannot write into the folder of coverage, and Node would complain of that.
  const env = { ...process.env, NODE_V8_COVERAGE: '' };
  const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', code, path], { env });
  return `${stdout}${stderr}`;
}

const KILLED = "process.kill(process.pid, 'SIGKILL')";

testWith('linux', 'root')("another user's killed writer locks no one out, in a group's folder or a sticky one", () => {
  for (const mode of [0o770, 0o1777]) {
    const path = shared(mode);
    assert.equal(editAs(ANN, path, KILLED), '');
    assert.equal(readdirSync(dirname(path)).length, 2);
    assert.equal(editAs(BOB, path), '');
    const { gid, mode: kept } = statSync(path);
    assert.deepEqual([gid, kept & 0o777], [TEAM, 0o660]);
    if (mode === 0o770) assert.deepEqual(readdirSync(dirname(path)), ['test.bdb']);
  }
});

testWith('linux', 'root')('a writer that cannot get into a lock is told what to remove', () => {
  const path = shared(0o1777);
  mkdirSync(join(dirname(path), '.test.bdb.lock'), 0o700);
  assert.match(editAs(BOB, path), /another user's writer .* remove its lock, .*\.test\.bdb\.lock/);
});

testWith('linux', 'root')('a group that cannot be kept does not pass its rights to another', () => {
  const path = shared(0o777);
  assert.equal(editAs(BOB, path, undefined, []), '');
  const { gid, mode } = statSync(path);
  assert.deepEqual([gid, mode & 0o777], [BOB, 0o600]);
});

test.run();
