// Calls into CSPICE, turning its error state into exceptions.
import { existsSync } from 'node:fs';
import { cspicePaths } from './build.js';

export const hasCspice = existsSync(cspicePaths.library);

const library = hasCspice ? (await import('koffi')).default.load(cspicePaths.library) : undefined;
const failed = library?.func('int failed_c()');
const getmsg = library?.func('void getmsg_c(const char *, int, void *)');
const reset = library?.func('void reset_c()');
library?.func('void erract_c(const char *, int, const char *)')('SET', 0, 'RETURN');
library?.func('void errprt_c(const char *, int, const char *)')('SET', 0, 'NONE');

/** The text of a C string in `buffer`, one character per byte. */
export function cString(buffer, start = 0) {
  const end = buffer.indexOf(0, start);
  return buffer.latin1Slice(start, end < 0 ? buffer.length : end);
}

function message(kind) {
  const buffer = Buffer.alloc(2000);
  getmsg(kind, buffer.length, buffer);
  return cString(buffer);
}

/** Binds a C prototype. Declare output arguments `void *` and pass typed arrays. A SPICE error throws, with `code`. */
export function routine(prototype) {
  let call;
  return (...args) => {
    call ??= library.func(prototype);
    const result = call(...args);
    if (!failed()) return result;
    const [code, detail] = [message('SHORT'), message('LONG')];
    reset();
    throw Object.assign(new Error(`CSPICE: ${code} ${detail}`), { code });
  };
}
