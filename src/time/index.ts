// What other layers use of times.
export { et2utc } from './et2utc.js';
export { readTextKernel } from './kernel-date.js';
export { BUILT_IN_LEAP_SECONDS, type LeapSeconds } from './leap-seconds.js';
export { leapSecondsFrom } from './leap-seconds-kernel.js';
export { isoBytesToEt } from './plain-iso.js';
export { sce2s } from './sce2s.js';
export { scs2e } from './scs2e.js';
export { str2et } from './str2et.js';
export { hasTimeText, MAX_TIME_BYTES, type TimeStyle, timeText, writeTime } from './time-text.js';
export { timeToEt } from './time-to-et.js';
export { dateToEt, etToUnixMicros, etToUnixMicrosNumber } from './unix.js';
export { utc2et } from './utc2et.js';
