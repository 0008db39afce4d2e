// The output of JPL Horizons: a table between `$$SOE` and `$$EOE`, with free text before and after it.

import type { InputField } from '../cells.js';
import { badInput } from '../faults.js';
import { rowBlocks, type TextRow } from '../rows.js';
import { spanCutter } from './fixed.js';
import type { Line } from './head.js';
import type { Cutter } from './line-table.js';
import { namedFields, type Reading, type ReadingJob } from './reading.js';
import { isBlank, isRule, type Span, wordsOf } from './words.js';

interface Form {
  readonly headers: readonly string[];
  readonly cut: Cutter;
  /** How many lines make a row. */
  readonly height: number;
}

const [START, END] = ['$$SOE', '$$EOE'];
/** The first line of a row of vectors or elements, as `2462502.5 = A.D. 2030-Jan-01 00:00:00.0000 TDB`. */
const EPOCH = /^\s*(\d+\.\d*) = ((?:A\.D\.|B\.C\.) \S+ [\d:.]+) +\(?([A-Z]+)\)?/;
/** A label before a number, as `X =` and `VX=`. */
const LABEL = /\[?([A-Za-z][\w-]{0,20}) ?=/g;
/** One name for two values, as `R.A._____(ICRF)_____DEC`. */
const PAIR = /^(?!Date)([^_(]+)_*(\([^)]+\))_*([^_(]+)$/;
/** Stands where rows were left out, as `>..... Daylight Cut-off Requested .....<`. */
const CUT_OFF = /^\s*>\.+.*<\s*$/;
const API_ANSWER = /^API VERSION: .*\s+API SOURCE: NASA\/JPL Horizons/;
/** Horizons writes such dates in the Julian calendar, unless it was told otherwise. */
const EARLY_DATE = /^(?:0\d{3}|1[0-4]\d\d|15[0-7]\d|158[0-2])-[A-Z][a-z]{2}-/;

const cellsOf = (cells: string[]): ReturnType<Cutter> => ({ cells, quoted: [] });

function csvForm(header: string): Form {
  const cut: Cutter = (text) => cellsOf(text.split(',').map((cell) => cell.trim()));
  return { headers: cut(header).cells, cut, height: 1 };
}

/** A row takes several lines. Its values have labels, or else the header names them in the same order. */
function recordForm(header: readonly Line[], rows: readonly Line[]): Form {
  const next = rows.findIndex(({ text }, i) => i > 0 && EPOCH.test(text));
  const lines = rows.slice(0, next < 0 ? undefined : next).map(({ text }) => text);
  const scale = EPOCH.exec(lines[0])?.[3];
  const labels = (texts: readonly string[]): string[] =>
    Array.from(texts.join(' ').replace(EPOCH, '').matchAll(LABEL), ([, label]) => label);
  const named = header.slice(1).flatMap(({ text }) => wordsOf(text).map((word) => word.text));
  const names = labels(lines.slice(1)).length > 0 ? labels(lines) : [...labels(lines), ...named];
  const cut: Cutter = (text) => {
    const [epoch, julian, date] = EPOCH.exec(text) ?? [];
    if (!epoch) return { ...cellsOf([]), fault: 'expected a Julian date and a calendar date' };
    const rest = text.slice(epoch.length).replace(LABEL, ' ').replace(/s?\]/, ' ');
    return cellsOf([julian, date, ...wordsOf(rest).map((word) => word.text)]);
  };
  return { headers: [`JD${scale}`, `Calendar Date (${scale})`, ...names], cut, height: lines.length };
}

/** Each word of the header stands over its column. */
function fixedForm(header: string, rows: readonly Line[]): Form {
  const columns = wordsOf(header).flatMap((word): (Span & { text: string })[] => {
    const [, first, frame, second] = PAIR.exec(word.text) ?? [];
    const below = wordsOf(rows[0]?.text ?? '').filter(({ start, end }) => end > word.start && start < word.end);
    if (!first || below.length === 0 || below.length % 2 !== 0) return [word];
    return [
      { start: word.start, end: below[below.length / 2 - 1].end, text: `${first} ${frame}` },
      { start: below[below.length / 2].start, end: word.end, text: `${second} ${frame}` },
    ];
  });
  // The marks for daylight and the Moon follow the date, under no name.
  const next = columns.findIndex(({ text }) => !text.startsWith('Date'));
  const marks = next > 0 ? columns[next - 1].end + 1 : Number.NaN;
  if (marks + 2 < columns[next]?.start) columns.splice(next, 0, { start: marks, end: marks + 2, text: '' });
  return { headers: columns.map(({ text }) => text), cut: spanCutter(columns, rows), height: 1 };
}

const isRow = ({ text }: Line): boolean => !isBlank(text) && !CUT_OFF.test(text);

/** The lines of each row as one, up to the end of the table. */
async function* rowsOf({ name, head, notes }: ReadingJob, firstLine: number, form: Form): AsyncGenerator<TextRow[]> {
  let parts: Line[] = [];
  let isOver = false;
  for await (const lines of head.linesFrom(firstLine)) {
    const rows: TextRow[] = [];
    for (const { line, text } of lines) {
      const mark = text.trim();
      if (mark === START) throw badInput({ file: name, line }, 'a second table starts; import each by itself');
      isOver ||= mark === END;
      if (isOver || mark === '') continue;
      if (CUT_OFF.test(text)) notes.add('a remark on rows that Horizons left out was skipped', line);
      else if (parts.push({ line, text }) === form.height) {
        const whole = { line: parts[0].line, text: parts.map((part) => part.text).join(' ') };
        const { fault, ...cells } = form.cut(whole.text);
        if (fault) throw badInput({ file: name, line: whole.line }, fault);
        rows.push({ ...whole, ...cells });
        parts = [];
      }
    }
    yield rows;
  }
  if (!isOver) throw badInput({ file: name }, `the table has no ${END}, so the file is cut short`);
  if (parts.length > 0) throw badInput({ file: name, line: parts[0].line }, 'the last row is incomplete');
}

function fieldsOf({ head, notes }: ReadingJob, { headers, cut, height }: Form, rows: readonly Line[]): InputField[] {
  const sample = height === 1 ? rows.map(({ text }) => cut(text).cells) : [];
  return headers.map((header, c) => {
    if (EARLY_DATE.test(sample[0]?.[c] ?? '') && !/^Calendar mode *: Gregorian/m.test(head.text)) {
      notes.add(`the dates under ${header} stay text, since those before 1583 may be of the Julian calendar`);
      return { header, type: 'character' };
    }
    // A quantity that is not available today is a number on another day.
    if (sample.length > 0 && sample.every((cells) => cells[c] === 'n.a.')) return { header, type: 'double' };
    // Horizons ends each line of its CSV with a comma.
    return { header, isOmitted: c === headers.length - 1 && header === '' };
  });
}

/** Gives `undefined` for a text that is not from Horizons. */
export function readHorizons(job: ReadingJob): Reading | undefined {
  const { name, head, options, notes } = job;
  const start = head.text.includes(START) ? head.lines.findIndex(({ text }) => text.trim() === START) : -1;
  if (start < 0 && API_ANSWER.test(head.text))
    throw badInput({ file: name }, `this answer of Horizons has no ${START}, and so no table`);
  if (start < 0) return undefined;
  const isText = ({ text }: Line): boolean => !isBlank(text) && !isRule(text);
  const above = head.lines.slice(0, head.lines.slice(0, start).findLastIndex(isText) + 1);
  const header = above.slice(above.findLastIndex((line) => !isText(line)) + 1);
  const names = head.lines.find(({ line }) => line === options.header) ?? header.at(-1);
  if (!names) throw badInput({ file: name }, `there are no column names above ${START}`);

  const below = head.lines.slice(start + 1);
  const end = below.findIndex(({ text }) => text.trim() === END);
  const rows = below.slice(0, end < 0 ? undefined : end).filter(isRow);
  const isCsv = names.text.includes(',') && (rows[0]?.text.includes(',') ?? true);
  const isRecord = EPOCH.test(rows[0]?.text ?? '');
  const form = isRecord ? recordForm(header, rows) : isCsv ? csvForm(names.text) : fixedForm(names.text, rows);

  notes.add(`the text was read as Horizons output, of which only the table between ${START} and ${END} counts`);
  const fields = namedFields(job, fieldsOf(job, form, rows));
  const layout = { headers: fields.map((field) => field.header), delimiter: isCsv ? ',' : ' ' };
  const blocks = rowBlocks(name, rowsOf(job, head.lines[start].line + 1, form), layout, options, notes);
  return { format: isCsv ? 'csv' : 'fixed', fields, blocks };
}
