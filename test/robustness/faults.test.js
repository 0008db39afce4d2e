// Fails each call to the file system in turn, in every job that writes.
import assert from 'node:assert/strict';
import syncFs, { copyFileSync, promises as fs, readdirSync, readFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { dirname } from 'node:path';
import { EkError } from 'ekernel';
import { test } from 'uvu';
import { assertSound, writableCopy } from '../support/ek-files.js';
import { testWith } from '../support/needs.js';
import { JOBS, originalOf } from './jobs.js';

const probe = await fs.open(new URL(import.meta.url));
const FileHandle = Object.getPrototypeOf(probe);
await probe.close();

const CALLS = [
  ...['write', 'sync', 'chmod', 'read'].map((name) => [FileHandle, name]),
  ...['open', 'readdir', 'rename'].map((name) => [fs, name]),
];
const diskFull = () => Promise.reject(Object.assign(new Error('no space left'), { code: 'ENOSPC' }));
const halve = (call, [bytes, offset, length, position]) => call(bytes, offset, Math.ceil(length / 2), position);

/** Each gets the real call, its arguments, its name, and how many calls have passed since the chosen one. */
const FAULTS = {
  'one failure': (call, args, _, since) => (since === 0 ? diskFull() : call(...args)),
  'a short write': (call, args, name, since) => (since === 0 && name === 'write' ? halve(call, args) : call(...args)),
  'a short write on a disk that then stays full': (call, args, name, since) =>
    since === 0 && name === 'write' ? halve(call, args) : diskFull(),
};

/** Runs `work` with a fault from call number `chosen` on. Returns its error, and the names of the calls it made. */
async function withFault(work, chosen, fault) {
  const names = [];
  const originals = CALLS.map(([owner, name]) => owner[name]);
  for (const [i, [owner, name]] of CALLS.entries()) {
    owner[name] = function (...args) {
      const since = names.push(name) - 1 - chosen;
      const call = originals[i].bind(this);
      return since < 0 ? call(...args) : fault(call, args, name, since);
    };
  }
  const error = await work().then(
    () => undefined,
    (failure) => failure,
  );
  for (const [i, [owner, name]] of CALLS.entries()) owner[name] = originals[i];
  return { error, names };
}

const descriptors = () => readdirSync('/proc/self/fd').length;

for (const [title, job] of Object.entries(JOBS)) {
  testWith('linux')(
    `${title}: after any fault the file is the old or the new, and nothing is left behind`,
    async () => {
      const original = await originalOf(title);
      const path = writableCopy(original);
      const before = readFileSync(path);
      // Once beforehand, so that modules loaded on demand do not count as calls of the job.
      await job(writableCopy(original));
      const { names } = await withFault(() => job(path), Number.POSITIVE_INFINITY);
      const after = readFileSync(path);
      assert.ok(
        !after.equals(before) &&
          names.indexOf('write') < names.indexOf('sync') &&
          names.indexOf('sync') < names.indexOf('rename'),
      );
      // A job "to" something writes no EK.
      if (!title.includes(' to ')) await assertSound(path);
      const open = descriptors();

      for (const [chosen, name] of names.entries()) {
        for (const [kind, fault] of Object.entries(FAULTS).slice(0, name === 'write' ? 3 : 1)) {
          copyFileSync(original, path);
          const { error, names: made } = await withFault(() => job(path), chosen, fault);
          const label = `${kind} at call ${chosen}, ${made[chosen]}: ${error?.stack}`;
          if (kind === 'a short write') assert.equal(error, undefined, label);
          else if (['write', 'sync', 'rename'].includes(made[chosen]))
            assert.match(error?.message ?? '', /disk is full|no space left/, label);
          assert.ok(error === undefined || error instanceof EkError, label);
          const isReplaced = error === undefined || error.message.includes('power cut');
          assert.ok(readFileSync(path).equals(isReplaced ? after : before), label);
          assert.deepEqual([readdirSync(dirname(path)), descriptors()], [['finite.bdb'], open], label);
        }
      }
    },
  );
}

test('when a write on the spot is short or fails, no row is lost', async () => {
  const expected = writableCopy(await originalOf('create'));
  await JOBS['create, large'](expected);
  const { writeSync } = syncFs;
  let calls = 0;
  syncFs.writeSync = (fd, bytes, offset, length, position) => {
    if (++calls % 5 === 0) throw Object.assign(new Error('no space left'), { code: 'ENOSPC' });
    return writeSync(fd, bytes, offset, calls % 2 ? Math.ceil(length / 2) : length, position);
  };
  syncBuiltinESMExports();
  const path = writableCopy(await originalOf('create'));
  await JOBS['create, large'](path).finally(() => {
    syncFs.writeSync = writeSync;
    syncBuiltinESMExports();
  });
  assert.ok(calls > 5 && readFileSync(path).equals(readFileSync(expected)));
});

test.run();
