// Lays out rows as a table for people to read.

import { type BatchColumn, slice, toBatch } from '../ek/read/values.js';
import { isJsonString } from '../interchange/export/cells.js';
import { type ConvertedRows, convertedRows } from '../interchange/export/conversions.js';
import type { ExportOptions } from '../interchange/export/options.js';
import type { RowSet, RowSetColumn } from '../interchange/export/row-set.js';
import { timeFormatter } from '../interchange/time-format.js';
import { doubleText } from '../interchange/value-text.js';
import { encodeText } from '../io/text.js';
import { aligned, oneLine, padding, widthOf, wrap } from './text.js';

/** The lines of each cell. */
type RowLines = string[][];

const GAP = '  ';
/** Widths are settled on this many rows, so that the rest can stream. */
const SAMPLE_ROWS = 5000;
/** Rows are laid out a few at a time, so that most are dead by the next garbage collection. */
const GROUP_ROWS = 256;
/** Text is not squeezed into less. */
const MIN_TEXT_WIDTH = 16;
/** Off a terminal, one long cell must not pad all the others. */
const MAX_PADDING = 80;

/** Gives the lines of a row's cell. On a terminal, each string or time of an array has a line of its own. */
function cellWriter(
  { type }: RowSetColumn,
  isWrapped: boolean,
  options: ExportOptions,
): (data: BatchColumn, row: number) => string[] {
  const isCalendar = type === 'time' && options.time !== 'et';
  const write = (type === 'time' ? timeFormatter(options) : type === 'double' ? doubleText : String) as (
    value: unknown,
  ) => string;
  const asJson = (value: string | number): string => {
    const isString = typeof value === 'string' || isJsonString(value, isCalendar);
    return isString ? JSON.stringify(write(value)) : write(value);
  };
  return ({ values, nulls, offsets }, row) => {
    if (nulls[row]) return ['null'];
    if (!offsets) return [oneLine(write(values[row]))];
    const elements = slice(values, offsets[row], offsets[row + 1]) as (string | number)[];
    if (isWrapped && (type === 'character' || type === 'time')) return elements.map((value) => oneLine(write(value)));
    return [oneLine(`[${elements.map(asJson).join(', ')}]`)];
  };
}

async function* rowsOf(
  { columns, pieces }: ConvertedRows,
  isWrapped: boolean,
  options: ExportOptions,
): AsyncGenerator<RowLines[]> {
  const names = columns.map(({ name }) => name);
  const writers = columns.map((column) => cellWriter(column, isWrapped, options));
  for await (const { data, length } of pieces) {
    const batch = toBatch(names, data, length);
    const cells = names.map((name) => batch.columns[name]);
    for (let first = 0; first < length; first += GROUP_ROWS) {
      const rows: RowLines[] = [];
      for (let row = first; row < Math.min(length, first + GROUP_ROWS); row++) {
        rows.push(writers.map((write, c) => write(cells[c], row)));
      }
      yield rows;
    }
  }
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((a, b) => a + b, 0);
}

/** Narrows the widest text columns until all fit. Gives `undefined` if they cannot. */
function fitWidths(columns: readonly RowSetColumn[], sample: readonly RowLines[], width: number): number[] | undefined {
  const natural = columns.map(({ name }, c) =>
    sample.flatMap((row) => row[c]).reduce((most, line) => Math.max(most, widthOf(line)), widthOf(name)),
  );
  const cappedAt = (cap: number): number[] =>
    columns.map(({ name, type, size = 1 }, c) =>
      type !== 'character' && size === 1 ? natural[c] : Math.min(natural[c], Math.max(cap, widthOf(name))),
    );
  for (let cap = Number.isFinite(width) ? Math.max(width, MIN_TEXT_WIDTH) : MAX_PADDING; cap >= MIN_TEXT_WIDTH; cap--) {
    const widths = cappedAt(cap);
    if (sum(widths) + GAP.length * (columns.length - 1) <= width) return widths;
  }
  return undefined;
}

interface RowLayout {
  readonly heading: string[];
  lines(row: RowLines): string[];
}

function grid(columns: readonly RowSetColumn[], widths: readonly number[], isWrapped: boolean): RowLayout {
  const isNumber = columns.map(({ type, size = 1 }) => size === 1 && (type === 'integer' || type === 'double'));
  // A number broken in two would read as two numbers, so one that comes late and is too wide sticks out.
  const wraps = columns.map(({ type, size = 1 }) => isWrapped && (type === 'character' || size !== 1));
  const line = (cells: RowLines, i: number): string => {
    let text = '';
    for (let c = 0; c < cells.length; c++) {
      const cell = cells[c][i] ?? '';
      text += (isNumber[c] ? padding(cell, widths[c]) + cell : cell + padding(cell, widths[c])) + GAP;
    }
    return text.trimEnd();
  };
  const lines = (row: RowLines): string[] => {
    const cells = row.map((cell, c) => (wraps[c] ? cell.flatMap((text) => wrap(text, widths[c])) : cell));
    const height = cells.reduce((most, cell) => Math.max(most, cell.length), 0);
    const shown: string[] = [];
    for (let i = 0; i < height; i++) shown.push(line(cells, i));
    return shown;
  };
  const rule = widths.map((width) => '-'.repeat(width)).join(GAP);
  return { heading: [...lines(columns.map(({ name }) => [oneLine(name)])), rule], lines };
}

/** One field to a line, for rows that are wider than the terminal. */
function cards(columns: readonly RowSetColumn[], width: number): RowLayout {
  let number = 0;
  return {
    heading: [],
    lines(row) {
      const fields = row.flatMap((cell, c) => cell.map((line, i) => [i === 0 ? oneLine(columns[c].name) : '', line]));
      return [`-- row ${number++} `.padEnd(width, '-'), ...aligned(fields, width, '')];
    },
  };
}

function encodeLines(lines: readonly string[]): Uint8Array {
  return encodeText(lines.map((line) => `${line}\n`).join(''));
}

async function* oneTable(set: RowSet, width: number, options: ExportOptions): AsyncGenerator<Uint8Array> {
  const converted = convertedRows(set, options);
  // A clock's reading has become text, but like any time it must not wrap.
  const columns = converted.columns.map((column, c) => ({ ...column, type: set.columns[c].type }));
  const isWrapped = Number.isFinite(width);
  let layout: RowLayout | undefined;
  let waiting: RowLines[] = [];
  const flush = (): Uint8Array => {
    const isFirst = !layout;
    if (!layout) {
      const widths = fitWidths(columns, waiting, width);
      layout = widths ? grid(columns, widths, isWrapped) : cards(columns, width);
    }
    const lines = waiting.flatMap(layout.lines);
    waiting = [];
    return encodeLines(isFirst ? [...layout.heading, ...lines] : lines);
  };
  for await (const rows of rowsOf(converted, isWrapped, options)) {
    waiting = waiting.concat(rows);
    if (layout || waiting.length >= SAMPLE_ROWS) yield flush();
  }
  if (!layout) yield flush();
}

/** Within a finite `width` text wraps, and nothing is left out. Otherwise each row is one line. */
export async function* tableText(
  sets: readonly RowSet[],
  width: number,
  options: ExportOptions,
): AsyncGenerator<Uint8Array> {
  for (const [i, set] of sets.entries()) {
    if (sets.length > 1) yield encodeText(`${i > 0 ? '\n' : ''}Table ${oneLine(set.name ?? '')}\n`);
    yield* oneTable(set, width, options);
  }
}
