// Describes an EK's tables, segments, columns and time coverage.
import type { ByteOrder } from '../das/format/byte-order.js';
import type { OpenOptions } from '../das/stored/stored-file.js';
import { ColumnData, PRESENT } from '../ek/column/column-data.js';
import { openEkFile } from '../ek/read/ek-file.js';
import { type ColumnInfo, columnInfo, type SegmentInfo } from '../ek/schema/schema.js';
import { ColumnIndex } from '../ek/segment/column-index.js';
import type { ColumnDescriptor } from '../ek/segment/descriptor.js';
import type { Segment } from '../ek/segment/segment.js';
import type { LongJobOptions } from '../io/progress.js';
import type { Input } from '../io/source.js';
import { checkChoice } from './formats.js';
import { TIME_FORMATS, type TimeFormatOptions, timeFormatter } from './time-format.js';

/** The earliest and latest finite times in a column. */
export interface Coverage {
  /** UTC to the microsecond, unless the option `time` says otherwise. */
  readonly start: string;
  readonly end: string;
  readonly startEt: number;
  readonly endEt: number;
}

export interface SegmentOverview extends SegmentInfo {
  readonly columns: readonly (ColumnInfo & { readonly coverage?: Coverage })[];
}

/** What `summarizeEk` finds in one file. */
export interface EkSummary {
  readonly name: string;
  readonly byteOrder: ByteOrder;
  readonly internalName: string;
  /** Each with the positions of its segments. */
  readonly tables: readonly { name: string; rowCount: number; segments: readonly number[] }[];
  readonly segments: readonly SegmentOverview[];
}

/** The options of `summarizeEk`. */
export interface SummaryOptions extends OpenOptions, LongJobOptions, TimeFormatOptions {}

/** The two rows with the least and greatest time, if a sound index knows them. */
async function extremeRows(segment: Segment, column: ColumnDescriptor): Promise<Int32Array | undefined> {
  const index = await ColumnIndex.open(segment, column);
  const seek = (et: number, side: 'before' | 'after'): Promise<number | undefined> | undefined => {
    const key = new ColumnData(column);
    key.addNumber(et);
    key.endRow();
    return index?.seek(key, side);
  };
  const [first, end] = [await seek(-Number.MAX_VALUE, 'before'), await seek(Number.MAX_VALUE, 'after')];
  if (!index || first === undefined || end === undefined || end - first < 2) return undefined;
  return index.rows([
    [first, first + 1],
    [end - 1, end],
  ]);
}

async function coverageOf(
  segment: Segment,
  column: ColumnDescriptor,
  onRows: (count: number) => void,
  format: (et: number) => string,
): Promise<Coverage | undefined> {
  let [startEt, endEt] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  const widen = ({ isArray, states, numbers, elements }: ColumnData): void => {
    for (let e = 0; e < elements; e++) {
      if (!Number.isFinite(numbers[e]) || !(isArray || states[e] === PRESENT)) continue;
      startEt = Math.min(startEt, numbers[e]);
      endEt = Math.max(endEt, numbers[e]);
    }
  };
  const extremes = await extremeRows(segment, column);
  if (extremes) {
    widen((await segment.read(extremes, [column], { keepUnfilled: true }))[0]);
    onRows(segment.rowCount);
  } else {
    for await (const { data, length } of segment.scan([column], { keepUnfilled: true })) {
      widen(data[0]);
      onRows(length);
    }
  }
  return startEt <= endEt ? { start: format(startEt), end: format(endEt), startEt, endEt } : undefined;
}

function tablesOf(segments: readonly SegmentInfo[]): EkSummary['tables'] {
  const tables = new Map<string, { name: string; rowCount: number; segments: number[] }>();
  for (const [position, { table: name, rowCount }] of segments.entries()) {
    const table = tables.get(name) ?? { name, rowCount: 0, segments: [] };
    table.rowCount += rowCount;
    table.segments.push(position);
    tables.set(name, table);
  }
  return [...tables.values()];
}

/** Describes an EK as plain data, which `importFile` takes as a schema. Progress is counted in time entries. */
export async function summarizeEk(input: Input, options: SummaryOptions = {}): Promise<EkSummary> {
  const { signal, onProgress } = options;
  checkChoice('time', options.time, TIME_FORMATS);
  const format = timeFormatter(options);
  const ek = await openEkFile(input, options);
  try {
    const isTime = ({ type }: ColumnDescriptor): boolean => type === 'time';
    const total = ek.segments.reduce((sum, { rowCount, columns }) => sum + rowCount * columns.filter(isTime).length, 0);
    let done = 0;
    const onRows = (count: number): void => {
      signal?.throwIfAborted();
      done += count;
      onProgress?.(done, total);
    };
    const segments: SegmentOverview[] = [];
    for (const segment of ek.segments) {
      const columns = [];
      for (const column of segment.columns) {
        const coverage = isTime(column) ? await coverageOf(segment, column, onRows, format) : undefined;
        columns.push({ ...columnInfo(column), ...(coverage && { coverage }) });
      }
      segments.push({ table: segment.table, rowCount: segment.rowCount, columns });
    }
    const { byteOrder, internalName } = ek.file.header;
    return { name: ek.file.name, byteOrder, internalName, tables: tablesOf(segments), segments };
  } finally {
    await ek.file.close();
  }
}
