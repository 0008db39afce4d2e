// Finds a text in every character column of some segments.
import { PRESENT } from '../ek/column/column-data.js';
import { type BatchColumn, toBatch } from '../ek/read/values.js';
import type { Segment } from '../ek/segment/segment.js';
import { invalidArgument } from '../errors.js';
import { Progress } from '../io/progress.js';
import { TimeSlice } from '../io/time-slice.js';
import { requireString } from '../math/arguments.js';
import { checkOptions } from './options.js';
import type { SearchHit, SearchOptions } from './result.js';

const MAX_TEXT_LENGTH = 4096;

/** The hits in the order of the segments, then of rows, then of columns. */
export function search(
  segments: readonly Segment[],
  text: string,
  options?: SearchOptions,
): AsyncIterableIterator<SearchHit> {
  requireString(text, 'the text to search for');
  if (text === '' || text.length > MAX_TEXT_LENGTH) {
    throw invalidArgument(`the text to search for must have 1 to ${MAX_TEXT_LENGTH} characters, not ${text.length}`);
  }
  const pattern = new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'giu');
  return hitsIn(segments, pattern, checkOptions(options));
}

async function* hitsIn(
  segments: readonly Segment[],
  pattern: RegExp,
  options: SearchOptions,
): AsyncGenerator<SearchHit, void> {
  const progress = new Progress(options);
  progress.total = segments.reduce((sum, { rowCount }) => sum + rowCount, 0);
  const slice = new TimeSlice();
  const rowsBefore = new Map<string, number>();
  for (const [s, segment] of segments.entries()) {
    if (slice.isOver) await slice.yield();
    if (segment.store !== segments[s - 1]?.store) rowsBefore.clear();
    const first = rowsBefore.get(segment.table) ?? 0;
    rowsBefore.set(segment.table, first + segment.rowCount);
    for await (const hit of hitsInSegment(segment, first, pattern, progress)) {
      options.signal?.throwIfAborted();
      yield hit;
    }
  }
}

async function* hitsInSegment(
  segment: Segment,
  firstRow: number,
  pattern: RegExp,
  progress: Progress,
): AsyncGenerator<SearchHit, void> {
  const { store, table, columns } = segment;
  const texts = columns.filter(({ type }) => type === 'character');
  const names = texts.map(({ name }) => name);
  const time = columns.find(({ type }) => type === 'time');
  const read = time && texts.length > 0 ? [...texts, time] : texts;
  for await (const { start, length, data } of segment.scan(read, { keepUnfilled: true })) {
    const cells = names.map((name, c) => textsOf(toBatch([name], [data[c]], length).columns[name], length));
    const times = data.at(texts.length);
    for (const [row, c] of matchingCells(cells, length, pattern)) {
      const text = cells[c][row];
      const et = times?.states[row] === PRESENT ? times.numbers[times.firstElement(row)] : null;
      const matches = Array.from(
        text.matchAll(pattern),
        ({ index, 0: found }) => [index, index + found.length] as const,
      );
      yield { file: store.name, table, row: firstRow + start + row, column: names[c], time: et, text, matches };
    }
    progress.advance(length);
  }
}

function textsOf({ values, offsets }: BatchColumn, length: number): string[] {
  const strings = values as string[];
  return offsets
    ? Array.from({ length }, (_, row) => strings.slice(offsets[row], offsets[row + 1]).join(' '))
    : strings;
}

function matchingCells(cells: readonly string[][], length: number, pattern: RegExp): [row: number, column: number][] {
  const found: [number, number][] = [];
  for (let row = 0; row < length; row++) {
    for (let c = 0; c < cells.length; c++) if (cells[c][row].search(pattern) >= 0) found.push([row, c]);
  }
  return found;
}
