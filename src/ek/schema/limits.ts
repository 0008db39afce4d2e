// The format's limits, and ours. docs/limits.md explains them.

export const MAX_COLUMNS = 100;
export const MAX_NAME_LENGTH = 32;
/** Indexes and queries look no further into a string. */
export const COMPARED_BYTES = 1024;

/** Ours: an entry must fit in a JavaScript string or array. */
export const MAX_ENTRY_BYTES = 2 ** 28;
export const MAX_ENTRY_ELEMENTS = 2 ** 24;
/** Ours: the fast loader takes each column as one JavaScript array. */
export const MAX_LOADED_ROWS = 2 ** 26;
