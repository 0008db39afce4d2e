import { BodyRegistry } from './registry.js';

/** Behind the functions of `ekernel/ids` and the default routines of `ekernel/spice`, so that the two agree. */
export const shared: BodyRegistry = new BodyRegistry();
