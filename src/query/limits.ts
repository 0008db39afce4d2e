// What a query may ask for. docs/limits.md explains these.

export const MAX_QUERY_LENGTH = 1_000_000;
export const MAX_NESTING = 200;
/** Comparisons in WHERE and HAVING. A list of values after IN counts as one. */
export const MAX_TESTS = 10_000;
/** In all IN lists together, those from array parameters included. */
export const MAX_LISTED_VALUES = 1_000_000;
/** The planner keeps sets of FROM entries in the bits of an integer. */
export const MAX_SOURCES = 30;
/** In the result, in ORDER BY, and among the keys and aggregates of the groups. */
export const MAX_ITEMS = 3000;

/** What a sort, the groups, DISTINCT, the inner table of a join or the result of `ekfind` may hold in memory. */
export const MAX_HELD_ROWS = 2 ** 26;
export const MAX_HELD_BYTES = 2 ** 30;
