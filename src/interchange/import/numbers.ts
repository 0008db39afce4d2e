// Numbers as programs, spreadsheets and people write them.

/** `plain` is a decimal point without grouping, as in JSON. */
export type DecimalMark = 'point' | 'comma' | 'plain';

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const WHOLE = /^[+-]?\d+$/;
/** Short cuts for the commonest words, times and decimals. */
const NO_NUMBER = /^[a-hj-mo-z]|^\d+[-/:]/i;
const POINT_DECIMALS = /^-?(?:\d{4,}\.\d+|\d+\.(?:\d\d?|\d{4,}))$/;
const FORTRAN = /^([+-]?\d*\.\d*)d([+-]?\d+)$/i;
const NOT_FINITE = /^([+-]?)(?:(nan)|inf|infinity|∞)$/i;
const SPACED = /^[+-]?[1-9]\d{0,2}(?:[ \xa0\u2009\u202f'’]\d{3})+(?![\d])/;
const GROUPED = { point: /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?![\d,])/, comma: /^[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?![\d.])/ };

/** East Asian keyboards type digits and signs in full width. */
export function narrowed(text: string): string {
  return text.replace(/[\uff01-\uff5e]+/g, (wide) => wide.normalize('NFKC'));
}

/** The number as JavaScript writes it, if `text` is one. `text` has been trimmed. */
export function numeral(text: string, mark: DecimalMark): string | undefined {
  if (mark === 'comma' ? WHOLE.test(text) : PLAIN.test(text)) return text;
  if (NO_NUMBER.test(text) || (mark === 'comma' && POINT_DECIMALS.test(text))) return undefined;
  let normal = narrowed(text).replaceAll('\u2212', '-');
  const [word, sign, nan] = NOT_FINITE.exec(normal) ?? [];
  if (word) return nan ? 'NaN' : `${sign}Infinity`;
  if (mark !== 'plain') {
    const ungrouped = (digits: string): string => digits.replace(/(?<=\d)\D/g, '');
    normal = normal.replace(SPACED.test(normal) ? SPACED : GROUPED[mark], ungrouped);
    if (mark === 'comma' && normal.includes('.')) return undefined;
    if (mark === 'comma') normal = normal.replace(',', '.');
  }
  normal = normal.replace(FORTRAN, '$1e$2');
  return PLAIN.test(normal) ? normal : undefined;
}

/** What a numeral would lose as a number: leading zeros, digits beyond a double's, or its whole magnitude. */
export function isLossy(numeral: string): boolean {
  if (/^[+-]?0\d/.test(numeral)) return true;
  if (numeral.length < 16 && !/e/i.test(numeral)) return false;
  return isInexact(numeral) || overflows(numeral);
}

/** Whether a numeral is a whole number with more digits than a double keeps. */
export function isInexact(numeral: string): boolean {
  return numeral.length > 15 && WHOLE.test(numeral) && !Number.isSafeInteger(Number(numeral));
}

export function overflows(numeral: string): boolean {
  return !Number.isFinite(Number(numeral)) && /\d/.test(numeral);
}

export function isInteger32(numeral: string): boolean {
  return WHOLE.test(numeral) && Object.is(Number(numeral) | 0, Number(numeral));
}

/** What people, programs and archives put where a number or time is missing. */
const NULL_WORDS = [
  'NA',
  'N/A',
  '#NA',
  '#N/A',
  'n.a.',
  'n.a',
  '<NA>',
  'null',
  '(null)',
  'none',
  'nil',
  'NaT',
  '\\N',
  'UNK',
  'INDEF',
];
const PLACEHOLDERS = new Set(
  [...NULL_WORDS, '', '-', '--', '---', '–', '—', '?', '.'].map((word) => word.toLowerCase()),
);
/** In small letters this is more likely a remark than an archive's constant. */
const UNKNOWN = 'UNKNOWN';

/** All that start with a letter and are a number or a null. */
export const VALUE_WORDS = [...NULL_WORDS, UNKNOWN, 'NaN', 'inf', 'infinity'].filter((word) => /^[a-z]/i.test(word));
export const MAX_WORD_LENGTH = Math.max(...VALUE_WORDS.map(({ length }) => length));

/** Whether text stands for a missing value. An archive's constant may still have its quotes, and padding within them. */
export function isPlaceholder(trimmed: string, wordsAreNull = false): boolean {
  if (wordsAreNull && !/\d/.test(trimmed)) return true;
  const isQuoted = trimmed.length > 2 && (trimmed[0] === '"' || trimmed[0] === "'") && trimmed.endsWith(trimmed[0]);
  const word = isQuoted ? trimmed.slice(1, -1).trim() : trimmed;
  return word.length <= MAX_WORD_LENGTH && (word === UNKNOWN || PLACEHOLDERS.has(word.toLowerCase()));
}

export function isNotANumber(trimmed: string): boolean {
  return trimmed.length < 5 && /^[+-]?nan$/i.test(trimmed);
}
