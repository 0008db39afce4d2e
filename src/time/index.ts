export { et2utc } from './et2utc.js';
export { BUILT_IN_LEAP_SECONDS, type LeapSeconds } from './leap-seconds.js';
export { str2et } from './str2et.js';
export { dateToEt, etToUnixMicros } from './unix.js';
