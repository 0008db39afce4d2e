// Cuts the lines that show matches in their context out of a long text.
import type { Span } from './stdio.js';
import { counted, oneLine, widthOf } from './text.js';

type TextMatch = readonly [start: number, end: number];

const MAX_LINES = 3;
const ELLIPSIS = '…';

/** How many of the characters, from the first on, fit the room. Counted in UTF-16 units, as `slice` takes them. */
function fitting(characters: readonly string[], room: number): number {
  let [units, used] = [0, 0];
  for (const character of characters) {
    used += widthOf(oneLine(character));
    if (used > room) break;
    units += character.length;
  }
  return units;
}

/** The stretch around a match that fills a line, cut between words where it can be. The match itself is never cut. */
function stretchAround(text: string, [first, last]: TextMatch, width: number): TextMatch {
  const room = Math.max(0, width - 2 * ELLIPSIS.length - widthOf(oneLine(text.slice(first, last))));
  const before = Array.from(text.slice(Math.max(0, first - 2 * room), first)).reverse();
  const after = text.slice(last, last + 2 * room);
  // Each side has half of the room, and whatever the other does not need.
  let start = first - fitting(before, Math.max(room >> 1, room - widthOf(oneLine(after))));
  if (start > 0) start += Math.max(0, text.slice(start - 1, first).indexOf(' '));
  let end = last + fitting(Array.from(after), room - widthOf(oneLine(text.slice(start, first))));
  const blank = text.slice(last, end + 1).lastIndexOf(' ');
  if (end < text.length && blank >= 0) end = last + blank;
  return [start, end];
}

/** Each line is at most `width` wide, unless a match alone is wider. */
export function excerpts(text: string, matches: readonly TextMatch[], width: number): Span[][] {
  const lines: Span[][] = [];
  let next = 0;
  while (next < matches.length && lines.length < MAX_LINES) {
    const [start, end] = stretchAround(text, matches[next], width);
    const line: Span[] = start > 0 ? [[ELLIPSIS, 'dim']] : [];
    let at = start;
    for (const [from, to] of matches.filter(([from, to]) => to > start && from < end)) {
      line.push([oneLine(text.slice(at, Math.max(from, at)))]);
      line.push([oneLine(text.slice(Math.max(from, at), Math.min(to, end))), 'marked']);
      at = Math.min(to, end);
    }
    line.push([oneLine(text.slice(at, end))]);
    lines.push(end < text.length ? [...line, [ELLIPSIS, 'dim']] : line);
    while (next < matches.length && matches[next][1] <= end) next++;
  }
  if (next < matches.length) lines.push([[`and ${counted(matches.length - next, 'more occurrence')}`, 'dim']]);
  return lines;
}
