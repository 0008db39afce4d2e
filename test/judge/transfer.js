// CSPICE's conversions to and from the transfer format, which only its Fortran interface offers.
import { scratchPath } from '../support/scratch.js';
import { routine } from './library.js';

const txtopn = routine('int txtopn_(const char *, void *, int)');
const txtopr = routine('int txtopr_(const char *, void *, int)');
const toText = routine('int dasbt_(const char *, void *, int)');
const toBinary = routine('int dastb_(void *, const char *, int)');
const ftncls = routine('void ftncls_c(int)');
const rdtext = routine('int readln_(void *, void *, void *, int)');

/** Returns the path of a new transfer file. */
export function dasbt(binary) {
  const [text, unit] = [scratchPath('file.xfr'), new Int32Array(1)];
  txtopn(text, unit, text.length);
  try {
    toText(binary, unit, binary.length);
  } finally {
    ftncls(unit[0]);
  }
  return text;
}

/** Returns the path of a new binary file. */
export function dastb(text) {
  const [binary, unit] = [scratchPath('file.das'), new Int32Array(1)];
  txtopr(text, unit, text.length);
  try {
    // The caller is expected to have read the line that identifies the format.
    rdtext(unit, Buffer.alloc(255), new Int32Array(1), 255);
    toBinary(unit, binary, binary.length);
  } finally {
    ftncls(unit[0]);
  }
  return binary;
}
