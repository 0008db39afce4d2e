// Explains one row: the way to its record pointer, and where each of its entries lies.
import { ARRAY_NAMES, type ArrayCode, CHAR, INT, type Records } from '../../das/format/records.js';
import type { StoredFile } from '../../das/stored/stored-file.js';
import { EkError } from '../../errors.js';
import { ColumnData, NULL, PRESENT } from '../column/column-data.js';
import { baseOfPage, getPage, pageOfAddress, positionOfAddress, readNumber } from '../page/pages.js';
import { cellValue } from '../read/values.js';
import { arrayOf, type Value } from '../schema/schema.js';
import type { ColumnDescriptor, SegmentDescriptor } from '../segment/descriptor.js';
import { PackedColumn, type PackedRun } from '../segment/packed-runs.js';
import { NULL_ENTRY, STATUS_UPDATED, STATUS_WRITTEN, UNFILLED_ENTRY } from '../segment/record-pointer.js';
import { recordTreeRole } from '../verify/roles.js';
import {
  addressText,
  faultOf,
  hasAddress,
  offsetOf,
  type Structure,
  unitBytes,
  type WordLabel,
  wordFields,
} from './fields.js';
import { findPointers, type Stretch, type TracedEntry, traceRows } from './row-tracer.js';
import { type NodeReport, nodeReport } from './tree-fields.js';

/** The bytes that an entry has on one page. */
export interface EntryPart {
  readonly page: number;
  readonly offset: number;
  readonly length: number;
}

/** Where one cell is stored, and what it holds. A null or unfilled entry has no address, offset or parts. */
export interface EntryReport {
  readonly state: 'present' | 'null' | 'unfilled' | 'unreadable';
  readonly array: (typeof ARRAY_NAMES)[number];
  /** The address that the record pointer holds; in a type 2 segment, that of the row's item in the run. */
  readonly address?: number;
  /** The byte of the file at which that address lies. */
  readonly offset?: number;
  /** Classes 3 to 6: the count of bytes or elements, which is stored at the address, before the value. */
  readonly count?: number;
  /** The whole entry, count included, page by page. */
  readonly parts?: readonly EntryPart[];
  /** Type 2: the byte of the file that has the row's null flag. */
  readonly nullFlagOffset?: number;
  readonly value?: Value;
  readonly fault?: string;
}

/** A record pointer. The record tree holds its base, which is its address less one. */
export interface PointerReport extends Structure {
  readonly base: number;
  readonly address: number;
  readonly page: number;
}

/** How one row is stored. */
export interface RowReport {
  readonly segment: number;
  readonly table: string;
  readonly row: number;
  /** The nodes of the record tree, from the root to the one that lists the row. */
  readonly path: readonly NodeReport[];
  /** Absent in a type 2 segment, and where damage hides it. */
  readonly recordPointer?: PointerReport;
  /** By the names of the columns. */
  readonly entries: Readonly<Record<string, EntryReport>>;
  /** Why the record pointer cannot be found. */
  readonly fault?: string;
}

type RowStorage = Pick<RowReport, 'path' | 'recordPointer' | 'fault'> & { entries: EntryReport[] };

const STATUSES: Record<number, string> = { [STATUS_WRITTEN]: 'as written', [STATUS_UPDATED]: 'an array was changed' };

export function hasCount({ type, size, fixedCount }: ColumnDescriptor): boolean {
  return !fixedCount && (size !== 1 || type === 'character');
}

export async function pointerReport(
  file: StoredFile,
  segment: SegmentDescriptor,
  row: number,
  base: number,
): Promise<PointerReport> {
  const address = base + 1;
  const entry = ({ name, type }: ColumnDescriptor): WordLabel => [
    `entry of ${name}`,
    (word) =>
      word > 0
        ? addressText(file, arrayOf(type), word)
        : word === NULL_ENTRY
          ? 'null'
          : word === UNFILLED_ENTRY
            ? 'unfilled'
            : undefined,
  ];
  const labels: WordLabel[] = [
    ['status', (status) => STATUSES[status]],
    ['companion pointer'],
    ...segment.columns.map(entry),
  ];
  const place = { base, address, page: pageOfAddress(INT, address), offset: offsetOf(file, INT, address) };
  return { name: `record pointer of row ${row}`, ...place, fields: await wordFields(file, address, labels) };
}

function partOf(file: StoredFile, type: ArrayCode, { page, from, to }: Stretch): EntryPart {
  return {
    page,
    offset: offsetOf(file, type, baseOfPage(type, page) + from + 1),
    length: (to - from) * unitBytes(type),
  };
}

function entryReport(file: StoredFile, { word, stretches, data, fault }: Omit<TracedEntry, 'column'>): EntryReport {
  const { type } = data;
  const array = ARRAY_NAMES[type];
  if (!fault && data.states[0] !== PRESENT)
    return data.states[0] === NULL ? { state: 'null', array, value: null } : { state: 'unfilled', array };
  return {
    state: fault ? 'unreadable' : 'present',
    array,
    ...(word > 0 && { address: word }),
    ...(hasAddress(file, type, word) && { offset: offsetOf(file, type, word) }),
    parts: stretches.map((stretch) => partOf(file, type, stretch)),
    ...(fault ? { fault } : { value: cellValue(data, 0) }),
  };
}

function countedEntry(file: StoredFile, records: Records, entry: TracedEntry): EntryReport {
  const { column, word, stretches, data } = entry;
  const report = entryReport(file, entry);
  if (!hasCount(column) || stretches.length === 0) return report;
  const page = getPage(records, data.type, stretches[0].page);
  return { ...report, count: readNumber(data.type, page, positionOfAddress(data.type, word)) };
}

function packedEntry(
  file: StoredFile,
  records: Records,
  column: ColumnDescriptor,
  rowCount: number,
  row: number,
): EntryReport {
  const data = new ColumnData(column);
  const addressIn = (run: PackedRun): number => baseOfPage(run.type, run.pageOf(row)) + run.positionOf(row) + 1;
  let packed: PackedColumn | undefined;
  const fault = faultOf(() => {
    packed = new PackedColumn(records, column, rowCount);
    packed.read(records, row, data);
  });
  if (!packed) return entryReport(file, { word: 0, stretches: [], data, fault });
  const { values, nullFlags } = packed;
  const from = values.positionOf(row);
  const stretches = [{ page: values.pageOf(row), from, to: from + column.length }];
  const report = entryReport(file, { word: addressIn(values), stretches, data, fault });
  return nullFlags ? { ...report, nullFlagOffset: offsetOf(file, CHAR, addressIn(nullFlags)) } : report;
}

async function packedRow(
  file: StoredFile,
  { columns, rowCount }: SegmentDescriptor,
  row: number,
): Promise<RowStorage | undefined> {
  const window = file.window();
  const entries = () => columns.map((column) => packedEntry(file, window, column, rowCount, row));
  return row < rowCount ? { path: [], entries: await window.run(entries) } : undefined;
}

async function pointedRow(file: StoredFile, segment: SegmentDescriptor, row: number): Promise<RowStorage | undefined> {
  const { nodes, values: bases } = await findPointers(file, segment, row, row + 1);
  const path: NodeReport[] = [];
  for (const node of nodes) path.push(await nodeReport(file, recordTreeRole(segment), node));
  const traced = await traceRows(file, segment, { bases, first: row }, (found) => found);
  if (!traced)
    return row < segment.rowCount ? { path, entries: [], fault: 'the record tree does not lead to it' } : undefined;
  const { base, entries, fault } = traced;
  if (!entries) return { path, entries: [], fault };
  const window = file.window();
  return {
    path,
    recordPointer: { ...(await pointerReport(file, segment, row, base)), ...(fault && { fault }) },
    entries: await window.run(() => entries.map((entry) => countedEntry(file, window, entry))),
  };
}

export async function rowReport(file: StoredFile, segment: SegmentDescriptor, row: number): Promise<RowReport> {
  const { position, table, columns, rowCount } = segment;
  const found =
    Number.isInteger(row) && row >= 0 && (await (segment.fixedCount ? packedRow : pointedRow)(file, segment, row));
  if (!found) {
    throw new EkError('SPICE(INDEXOUTOFRANGE)', `there is no row ${row}; the segment has ${rowCount}`, {
      file: file.name,
      segment: position,
    });
  }
  // SPICE lets two columns have one name.
  const names = columns.map(({ name }, c) =>
    columns.findIndex((other) => other.name === name) === c ? name : `${name}#${c}`,
  );
  const entries = Object.fromEntries(found.entries.map((entry, c) => [names[c], entry]));
  return { segment: position, table, row, ...found, entries };
}
