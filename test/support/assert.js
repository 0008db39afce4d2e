import assert from 'node:assert/strict';
import { EkError } from '../../dist/errors.js';

function isEkError(code, pattern) {
  return (error) => {
    assert.ok(error instanceof EkError, error);
    assert.equal(error.code, code, `expected ${code}, got ${error.code}: ${error.message}`);
    assert.match(error.message, pattern);
    return true;
  };
}

/** The promise, or async function, fails with an EkError of this code. */
export const rejectsWith = (work, code, pattern = /./) => assert.rejects(work, isEkError(code, pattern));

/** The function throws an EkError of this code. */
export const throwsWith = (work, code, pattern = /./) => assert.throws(work, isEkError(code, pattern));
