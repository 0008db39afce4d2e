// What the layouts with one row on each line have in common: comments, repeated headers, and a footer.
import { describe } from '../../../errors.js';
import type { InputField } from '../cells.js';
import { badInput } from '../faults.js';
import type { ImportFormat } from '../options.js';
import { rowBlocks, type TextRow } from '../rows.js';
import type { Line } from './head.js';
import { namedFields, type Reading, type ReadingJob } from './reading.js';
import { hasWideGap, isBlank, isBorder, isComment, isProse, isTime, isValue } from './words.js';

export interface LineCells {
  readonly cells: readonly string[];
  /** For each cell, whether it stood between quotes. */
  readonly quoted: readonly boolean[];
  /** Why the line is no row, other than by its number of cells. */
  readonly fault?: string;
}

export type Cutter = (text: string) => LineCells;

export interface LineTable {
  readonly format: ImportFormat;
  readonly fields: readonly InputField[];
  readonly cut: Cutter;
  /** The lines that have the column names. */
  readonly header: readonly Line[];
  /** Where the rows start. */
  readonly firstLine: number;
  /** The first rows. */
  readonly sample: readonly Line[];
}

/** A footer may be this long. Beyond that, its lines are taken for rows. */
const MAX_FOOTER_LINES = 1000;
/** Such a line is no row, whatever columns it happens to fit. */
const CLOSING_LINE = /^\W*(?:\d+ (?:rows?|records?|lines?|entries)\b[a-z ]*|eof|end(?: of [a-z ]+)?)\W*$/i;

/** The columns in which at least half of the rows that are filled in pass a test. */
function columnsWith(rows: readonly LineCells[], width: number, test: (cell: string) => boolean): number[] {
  return Array.from({ length: width }, (_, c) => c).filter((c) => {
    const cells = rows.map(({ cells }) => cells[c] ?? '');
    const passed = cells.filter(test).length;
    return passed > 0 && passed >= cells.filter((cell) => !test(cell) && (isValue(cell) || isProse(cell))).length;
  });
}

/** The columns that hold numbers or times, by the first rows. */
export function valueColumns({ sample, cut, fields }: LineTable): number[] {
  const rows = sample.map(({ text }) => cut(text));
  return columnsWith(rows, fields.length, isValue);
}

/** Tells rows from what stands between and below them. A line that is unlike a row is a footer if no row follows. */
class RowSorter {
  readonly #job: ReadingJob;
  readonly #table: LineTable;
  readonly #values: readonly number[];
  readonly #headerTexts: ReadonlySet<string>;
  /** The cells of each row stand wide apart, as the words of a footer do not. */
  readonly #isSpread: boolean;
  #held: (TextRow & LineCells)[] = [];
  /** A blank line or a rule has come since the last row. */
  #isApart = false;

  constructor(job: ReadingJob, table: LineTable) {
    this.#job = job;
    this.#table = table;
    this.#values = valueColumns(table);
    this.#isSpread = table.format === 'fixed' && table.sample.every(({ text }) => hasWideGap(text));
    this.#headerTexts = new Set(table.header.map(({ text }) => text.trim()));
  }

  *rows(lines: readonly Line[]): Generator<TextRow> {
    const { notes, name } = this.#job;
    for (const { line, text } of lines) {
      if (isBlank(text) || isBorder(text)) {
        this.#isApart = true;
        continue;
      }
      const row = { line, text, ...this.#table.cut(text) };
      if (this.#isComment(row)) notes.add('a comment was skipped', line);
      else if (this.#headerTexts.has(text.trim())) notes.add('a repeat of the header was skipped', line);
      else if (this.#held.push(row) > MAX_FOOTER_LINES || !this.#isRemark(row)) {
        for (const held of this.#held) {
          if (held.fault) throw badInput({ file: name, line: held.line }, `${held.fault}; --skip leaves lines out`);
          yield held;
        }
        [this.#held, this.#isApart] = [[], false];
      }
    }
  }

  end(): void {
    const [first] = this.#held;
    if (!first) return;
    const last = this.#held[this.#held.length - 1];
    const lines = first === last ? `line ${first.line}` : `lines ${first.line} to ${last.line}`;
    this.#job.notes.add(
      `${lines}: the text from ${describe(first.text.trim())} on was taken for a footer, and skipped`,
    );
  }

  #fits({ cells, fault }: LineCells): boolean {
    const { length } = this.#table.fields;
    return !fault && (cells.length === length || (cells.length < length && this.#job.options.ragged === true));
  }

  /** A name such as `#1` may start a row. */
  #isComment(row: TextRow & LineCells): boolean {
    return isComment(row.text) && (!/^\s*\W\w/.test(row.text) || this.#values[0] === 0 || !this.#fits(row));
  }

  #isRemark(row: TextRow & LineCells): boolean {
    const isApart = this.#isApart || this.#held.length > 1;
    if (isApart && this.#isSpread && !hasWideGap(row.text)) return true;
    // Most rows are settled by this, which is far cheaper than what follows.
    const isPlain = this.#values.length > 0 && this.#values.every((c) => /^[-+.]?\d/.test(row.cells[c]));
    if (isPlain && this.#fits(row) && (this.#values.length > 1 || !CLOSING_LINE.test(row.text))) return false;
    const cells = this.#values.map((c) => row.cells[c] ?? '');
    const [values, words] = [cells.filter(isValue).length, cells.filter(isProse).length];
    const isClosing = (cells.length > 0 || !this.#fits(row)) && row.text.length < 80 && CLOSING_LINE.test(row.text);
    // A line that starts as the rows do is one of them, however bad.
    const isWordy = words > 0 && words >= values && (isApart || !isValue(cells[0]));
    if (isClosing || !this.#fits(row)) return isClosing || isApart || isWordy;
    return isApart ? isWordy || (values === 0 && cells.length > 0) : isWordy && words > values;
  }
}

/** Archives write words such as "Unable to determine" where a time is missing. */
function withWordsAsNull({ fields, sample, cut }: LineTable): InputField[] {
  const rows = sample.map(({ text }) => cut(text));
  const times = columnsWith(rows, fields.length, isTime);
  return fields.map((field, c) => (times.includes(c) ? { ...field, wordsAreNull: true } : field));
}

/** Reads the rows of a table whose layout has been found. */
export function readLineTable(job: ReadingJob, table: LineTable): Reading {
  const { head, name, options, notes } = job;
  const sorter = new RowSorter(job, table);
  async function* groups(): AsyncGenerator<Iterable<TextRow>> {
    for await (const lines of head.linesFrom(table.firstLine)) yield sorter.rows(lines);
    sorter.end();
  }
  const fields = namedFields(job, withWordsAsNull(table));
  const layout = { headers: fields.map(({ header }) => header), delimiter: ' ' };
  const blocks = rowBlocks(name, groups(), layout, options, notes);
  return { format: table.format, firstLine: table.firstLine, fields, blocks };
}
