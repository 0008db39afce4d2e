export { et2utc } from './et2utc.js';
export { readTextKernel } from './kernel-date.js';
export { BUILT_IN_LEAP_SECONDS, type LeapSeconds } from './leap-seconds.js';
export { leapSecondsFrom } from './leap-seconds-kernel.js';
export { scs2e } from './scs2e.js';
export { str2et } from './str2et.js';
export { dateToEt, etToUnixMicros } from './unix.js';
