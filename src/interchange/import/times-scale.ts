// Which time scale a column is in, as its header or its cells say.

/** TDT is today's TT, under the name that SPICE has for it. */
export type TimeScale = 'UTC' | 'TDB' | 'TDT' | 'TAI';

/** The words for each scale. They count anywhere in a header, and of several the first in this list does. */
const WORDS: readonly [TimeScale, RegExp][] = [
  ['UTC', / (M?JD)?(UTC?|GMT) /],
  ['TDB', / ([MB]?JD)?TDB | JDCT | EPHEMERIS TIME /],
  ['TDT', / (M?JD)?TD?T /],
  ['TAI', / TAI /],
];

/** A column is often called ET for what it holds in an EK, so these count only in brackets. CT is Horizons' old TDB. */
const BRACKETED_TDB = /[([] *(ET|CT) *[)\]]/i;
const UNKNOWN_SCALE = /[([] *(GPS|TCB|TCG|ZONE) *[)\]]/i;

/** A word for UTC or a zone, or an offset after the clock. */
const UTC_LABEL = /\d ?z$|UT|GMT|\b[ECMP][SD]T\b|[:T]\d[\d.,]* *(?:[ap]m *)?[+-][\d:]+$/i;

/** A line such as `TIME_SYSTEM = TDB` or `# All times are in TT`. */
const SCALE_LINE =
  /^\W{0,20}(?:time[ _-]?(?:sys(?:tem)?|scale) *[:=]|(?:all )?(?:times|epochs) (?:are (?:given )?(?:in)?|in)) *['"]?(UTC|TDB|TD?T|TAI|GPS|TC[BG])\b/i;

/** In upper case, each between blanks. `TDBTime` has two. */
function wordsIn(header: string): string {
  return ` ${header.replace(/[a-z](?=[A-Z])|[A-Z](?=[A-Z][a-z]{2})/g, '$& ').replace(/[^A-Za-z]+/g, ' ')} `.toUpperCase();
}

/** The scale that a header names, as `Time (TDB)` and `epoch_tt` do. */
export function scaleOfHeader(header: string): TimeScale | undefined {
  const words = wordsIn(header);
  return WORDS.find(([, word]) => word.test(words))?.[0] ?? (BRACKETED_TDB.test(header) ? 'TDB' : undefined);
}

/** A scale in a header that times cannot be converted from. */
export function unknownScale(header: string): string | undefined {
  return UNKNOWN_SCALE.exec(header)?.[1];
}

/** A word that may name such a scale, or only the source of the times, as in `gps_time`. */
export function doubtfulScale(header: string): string | undefined {
  return scaleOfHeader(header) ? undefined : / (GPS|TCB|TCG) /.exec(wordsIn(header))?.[1];
}

/** The scale that the lines above a table state for all of its times, if they agree. */
export function scaleOfPreamble(lines: readonly string[]): string | undefined {
  const scales = new Set(lines.flatMap((line) => SCALE_LINE.exec(line)?.[1].toUpperCase() ?? []));
  return scales.size === 1 ? [...scales][0] : undefined;
}

/** The scale that a written time states itself. A zone makes it UTC. */
export function scaleOfCell(text: string): TimeScale | undefined {
  if (/TDB/i.test(text)) return 'TDB';
  if (/TDT|\bTT\b/i.test(text)) return 'TDT';
  return UTC_LABEL.test(text) ? 'UTC' : undefined;
}
