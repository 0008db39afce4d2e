// Body names and codes. The functions share one default registry; make a BodyRegistry to keep definitions apart.
import { BodyRegistry } from './registry.js';
import { shared } from './shared.js';

export { BodyRegistry };

/** The name of a code, or the code in digits if it has none. Takes one code or an array of them. */
export const bodc2s: BodyRegistry['bodc2s'] = shared.bodc2s.bind(shared);

/** The name most recently given to a code. */
export const bodc2n: BodyRegistry['bodc2n'] = shared.bodc2n.bind(shared);

/** The code of a name. Letter case and extra spaces do not matter. */
export const bodn2c: BodyRegistry['bodn2c'] = shared.bodn2c.bind(shared);

/** As `bodn2c`, but a code written in digits stands for itself. */
export const bods2c: BodyRegistry['bods2c'] = shared.bods2c.bind(shared);

/** Gives a code a name in the default registry. */
export const boddef: BodyRegistry['boddef'] = shared.boddef.bind(shared);
