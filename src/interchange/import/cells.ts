// What the reader of every layout delivers: a table's fields, and its cells as UTF-8 bytes, a block of rows at a time.
import type { ColumnType } from '../../ek/schema/schema.js';
import { textOf } from './bytes.js';
import type { ImportFormat } from './options.js';

export interface InputField {
  readonly header: string;
  /** The format has types, and every value so far was a string. */
  isText?: boolean;
  /** The type that the format states, which then is not inferred. */
  readonly type?: ColumnType;
  /** With `type`: the cells are JSON arrays of it. */
  readonly isArray?: boolean;
  /** The time scale, if the file states it apart from the header. */
  readonly scale?: string;
  /** A cell with no digit is a remark in place of a value, and so is null unless the column is text. */
  readonly wordsAreNull?: boolean;
  /** The field is no column of the table. */
  readonly isOmitted?: boolean;
}

export interface InputCells {
  /** In JSON, fields are added as their keys turn up. */
  readonly fields: readonly InputField[];
  /** Each block is valid until the next is drawn. */
  readonly blocks: AsyncIterable<CellBlock>;
  /** The format has types: its numbers have a point and no grouping, and its nulls differ from blank text. */
  readonly isTyped?: boolean;
  /** The decimal mark that files of this layout usually have. The default is the point. */
  readonly customaryMark?: 'point' | 'comma';
}

/** One input, open for reading. */
export interface InputTable extends InputCells {
  readonly name: string;
  readonly format: ImportFormat;
  /** In bytes. Unknown for a stream. */
  readonly size?: number;
  readonly bytesRead: number;
  close(): Promise<void>;
}

/** No row of an EK comes near this, so a longer one is a lost quote or a file of another kind. */
export const MAX_RECORD_LENGTH = 2 ** 28;

/** How a cell was written. */
export const ABSENT = 0;
export const BARE = 1;
export const QUOTED = 2;

/** A block is large enough to spread the cost of handling it, and small enough to stay in the processor's cache. */
const BLOCK_CELLS = 2 ** 15;
const BLOCK_BYTES = 2 ** 20;

const encoder = new TextEncoder();

/** Rows of cells. The cell of a field in a row has the position `row * width + field` in `starts`, `ends` and `marks`. */
export class CellBlock {
  readonly width: number;
  /** Rows. */
  length = 0;
  bytes: Uint8Array;
  byteLength: number;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** ABSENT, BARE or QUOTED. */
  readonly marks: Uint8Array;
  /** The line of the input on which each row starts. */
  readonly lines: Uint32Array;
  /** 1 for a row in which nothing is filled in. */
  readonly empties: Uint8Array;
  readonly #givenBytes: number;

  /** `bytes` is what `set` refers to. It is never written to. */
  constructor(width: number, bytes: Uint8Array = new Uint8Array(0)) {
    const rows = Math.ceil(BLOCK_CELLS / Math.max(width, 1));
    this.width = width;
    this.bytes = bytes;
    this.byteLength = this.#givenBytes = bytes.length;
    this.starts = new Int32Array(rows * width);
    this.ends = new Int32Array(rows * width);
    this.marks = new Uint8Array(rows * width);
    this.lines = new Uint32Array(rows);
    this.empties = new Uint8Array(rows);
  }

  get isFull(): boolean {
    return this.length === this.lines.length || this.byteLength - this.#givenBytes >= BLOCK_BYTES;
  }

  /** Sets a cell of the row that is being added. A cell that is not set is null. */
  set(field: number, start: number, end: number, isQuoted = false): void {
    const cell = this.length * this.width + field;
    this.starts[cell] = start;
    this.ends[cell] = end;
    this.marks[cell] = isQuoted ? QUOTED : BARE;
  }

  setText(field: number, text: string, isQuoted = false): void {
    const start = this.byteLength;
    if (start + 3 * text.length > this.bytes.length) {
      const larger = new Uint8Array(2 * start + 3 * text.length);
      larger.set(this.bytes.subarray(0, start));
      this.bytes = larger;
    }
    const { bytes } = this;
    // For short text, a loop beats the encoder.
    let i = 0;
    for (; i < text.length && i < 64 && text.charCodeAt(i) < 128; i++) bytes[start + i] = text.charCodeAt(i);
    const length = i === text.length ? i : encoder.encodeInto(text, bytes.subarray(start)).written;
    this.byteLength += length;
    this.set(field, start, start + length, isQuoted);
  }

  endRow(line: number): void {
    this.lines[this.length++] = line;
  }

  /** Adds a row in which nothing is filled in, which the import keeps only if every column allows nulls. */
  endEmptyRow(line: number): void {
    this.empties[this.length] = 1;
    this.endRow(line);
  }

  text(cell: number): string {
    return textOf(this.bytes, this.starts[cell], this.ends[cell]);
  }
}
