// The words of the query language.

/** SPICE's own keywords. They are names only in brackets. */
export const RESERVED_WORDS: ReadonlySet<string> = new Set(
  `ALL AND ASC AVG BETWEEN BY COUNT DESC DISTINCT EQ FROM GE GROUP GT
   HAVING IS LE LIKE LT MAX MIN NE NOT NULL OR ORDER SELECT SUM WHERE`.split(/\s+/),
);

/** SPICE lets tables and columns have these names, so they are keywords only where a name would make no sense. */
const UNRESERVED_WORDS = ['ANY', 'AS', 'DATE_TRUNC', 'IN', 'LIMIT', 'OFFSET'];

/** Every word that has a meaning in a query, in upper case and in alphabetical order. */
export const QUERY_KEYWORDS: readonly string[] = Object.freeze(
  [...RESERVED_WORDS, ...UNRESERVED_WORDS].filter((word) => word !== 'ALL').sort(),
);

/** The name of a table or column as a query must spell it: `ID` as it is, but `[COUNT]` in brackets. */
export function quoteName(name: string): string {
  const isPlain = /^[A-Za-z][\w$]*$/.test(name) && !RESERVED_WORDS.has(name.toUpperCase());
  return isPlain ? name : `[${name.replaceAll(']', ']]')}]`;
}
