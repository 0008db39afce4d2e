// The one body registry that is global.
import { BodyRegistry } from './registry.js';

/** Global on purpose, as in SPICE. It is behind the functions of `ekernel/ids` and the default routines of `ekernel/spice`, so that the two agree. */
export const shared: BodyRegistry = new BodyRegistry();
