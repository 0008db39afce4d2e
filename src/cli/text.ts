// Measures, wraps and escapes text for a terminal.
import { shownName } from '../io/location.js';

/** All but tab and line feed, and the marks that reorder or break a line. */
const CONTROLS = /[^\P{Cc}\t\n]|[\u2028-\u202e\u2066-\u2069]/gu;
const NARROW = /^[ -~\xa0-\u02ff]*$/;
const UNSEEN = /[\p{Mn}\p{Me}\p{Cf}]/u;
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

/** Keeps text from a kernel from acting on the terminal. The escapes are JSON's. */
export function escapeControls(text: string): string {
  return text.replace(CONTROLS, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Shows each URL in a text without its password and query. */
export function withoutSecrets(text: string): string {
  return text.replace(/\bhttps?:\/\/[^\s"]*[^\s"':,;.)]/gi, (url) => (/[@?#]/.test(url) ? shownName(url) : url));
}

export function oneLine(text: string): string {
  return NARROW.test(text) ? text : escapeControls(text.replace(/[\t\n\r]/g, (c) => JSON.stringify(c).slice(1, -1)));
}

/** In character cells. */
export function widthOf(text: string): number {
  if (NARROW.test(text)) return text.length;
  let width = 0;
  for (const character of text) width += UNSEEN.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
  return width;
}

export function padding(text: string, width: number): string {
  return ' '.repeat(Math.max(0, width - widthOf(text)));
}

/** Breaks a line at blanks where it can. */
export function wrap(text: string, width: number): string[] {
  if (widthOf(text) <= width) return [text];
  const lines: string[] = [];
  let line = '';
  let used = 0;
  for (const character of text) {
    const needed = widthOf(character);
    if (used + needed > width && used > 0) {
      const blank = character === ' ' ? line.length : line.lastIndexOf(' ');
      lines.push((blank > 0 ? line.slice(0, blank) : line).trimEnd());
      line = blank > 0 ? line.slice(blank + 1) : '';
      used = widthOf(line);
    }
    if (character === ' ' && line === '' && lines.length > 0) continue;
    line += character;
    used += needed;
  }
  return [...lines, line];
}

/** Lines up rows of cells. The last cell wraps; where that leaves it too little room, it starts a line of its own. */
export function aligned(rows: readonly (readonly string[])[], width: number, indent = '  '): string[] {
  const widths = rows[0]?.slice(0, -1).map((_, c) => rows.reduce((most, row) => Math.max(most, widthOf(row[c])), 0));
  return rows.flatMap((row) => {
    const start = indent + widths.map((room, c) => `${row[c]}${padding(row[c], room + 2)}`).join('');
    const margin = widthOf(start);
    const last = row[widths.length];
    if (width - margin < Math.min(20, widthOf(last))) {
      return [start.trimEnd(), ...wrap(last, width - indent.length - 2).map((line) => `${indent}  ${line}`)];
    }
    return wrap(last, width - margin).map((line, i) => ((i === 0 ? start : ' '.repeat(margin)) + line).trimEnd());
  });
}

export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}
