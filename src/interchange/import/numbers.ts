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
  return WHOLE.test(numeral) ? !Number.isSafeInteger(Number(numeral)) : overflows(numeral);
}

export function overflows(numeral: string): boolean {
  return !Number.isFinite(Number(numeral)) && /\d/.test(numeral);
}

export function isInteger32(numeral: string): boolean {
  return WHOLE.test(numeral) && Object.is(Number(numeral) | 0, Number(numeral));
}

/** What people and programs put where a number or time is missing. */
export function isPlaceholder(trimmed: string): boolean {
  return trimmed.length < 5 && /^(?:#?n\/?a|null|none|nil|nat|\\n|-{1,3}|[–—?.]|)$/i.test(trimmed);
}
