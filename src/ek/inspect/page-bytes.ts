// Finds the structure and the field to which a unit of an EK's page belongs.
import { type ArrayCode, CHAR, INT, UNITS_PER_RECORD } from '../../das/format/records.js';
import type { StoredFile } from '../../das/stored/stored-file.js';
import { decodeField } from '../../io/text.js';
import { baseOfPage, CAPACITY, NUMBER_WIDTH, pageName, positionOfAddress, readNumber } from '../page/pages.js';
import { cellValue } from '../read/values.js';
import { arrayOf } from '../schema/schema.js';
import { POINTER_HEADER, pointerPage } from '../segment/record-pointer.js';
import type { PageMap } from '../verify/page-map.js';
import { isRun, isTree, type RunRole, type TreeRole } from '../verify/roles.js';
import {
  columnDescriptorOf,
  columnMetadataOf,
  descriptorOf,
  metadataAreaOf,
  namesOf,
  treePointerOf,
} from './ek-fields.js';
import { existingUnits, type Field, pageText, type Structure } from './fields.js';
import type { RegionOwner } from './file-map.js';
import { hasCount, pointerReport } from './row-report.js';
import { findPointers, type TracedEntry, traceRows } from './row-tracer.js';
import type { FoundSegment, FoundSegments } from './segments.js';
import { nodeReport, slotName, treeName } from './tree-fields.js';
import { shapeAt, walkTree } from './tree-walk.js';

/** Without a value, the field is just the one unit. */
export interface Identity {
  readonly structure: string;
  readonly field: string;
  readonly value?: Field['value'];
  readonly meaning?: string;
  readonly row?: number;
  readonly column?: string;
  readonly fields?: readonly Field[];
  readonly fault?: string;
}

/** One unit of a page. `at` counts from 0, and `offset` is a byte of the unit. */
interface PageUnit {
  readonly file: StoredFile;
  readonly pages: PageMap;
  readonly catalog: FoundSegments;
  readonly owner: RegionOwner;
  readonly type: ArrayCode;
  readonly page: number;
  readonly at: number;
  readonly offset: number;
}

function fieldAt({ fields }: Structure, offset: number): Field | undefined {
  return fields.find((field) => offset >= field.offset && offset < field.offset + field.length);
}

/** The field of a structure that has a byte. `otherwise` names the byte if it is in none. */
export function within(structure: Structure, offset: number, otherwise: string): Identity {
  const { name, fields, fault } = structure;
  const { name: field = otherwise, value, meaning } = fieldAt(structure, offset) ?? {};
  return { structure: name, field, value, ...(meaning && { meaning }), fields, ...(fault && { fault }) };
}

function unusedUnit(type: ArrayCode): string {
  return type === CHAR ? 'unused byte' : 'unused word';
}

function readPage({ file, type, page }: PageUnit) {
  return existingUnits(file, type, baseOfPage(type, page) + 1, UNITS_PER_RECORD[type]);
}

/** A field that is a count or a page number, and starts at unit `start`. */
async function numberAt(unit: PageUnit, start: number): Promise<number> {
  return readNumber(unit.type, await readPage(unit), start);
}

async function inNode({ file, page, at, offset }: PageUnit, role: TreeRole): Promise<Identity> {
  const node = (await walkTree(file, role.root)).nodes.find((candidate) => candidate.page === page);
  if (!node) return { structure: `${treeName(role)}, node on ${pageName(INT, page)}`, field: `word ${at + 1}` };
  const identity = within(await nodeReport(file, role, node), offset, '');
  return at < shapeAt(node.level).keys
    ? identity
    : { ...identity, field: slotName(node, at), value: undefined, meaning: undefined };
}

async function inDescriptor({ file, offset }: PageUnit, segment: FoundSegment): Promise<Identity> {
  for (const column of segment.columns) {
    const structure = await columnDescriptorOf(file, segment, column);
    if (fieldAt(structure, offset)) return { ...within(structure, offset, ''), column: column.name };
  }
  return within(await descriptorOf(file, segment), offset, 'unused word');
}

async function inRun(
  unit: PageUnit,
  { kind, column, firstPage }: RunRole,
  { rowCount }: FoundSegment,
): Promise<Identity> {
  const { type, page, at } = unit;
  const stride = kind === 'values' ? column.length : 1;
  const [perPage, slot] = [Math.floor(CAPACITY[type] / stride), Math.floor(at / stride)];
  const item = (page - firstPage) * perPage + slot;
  const structure = kind === 'index run' ? `index of ${column.name}` : `${kind} of ${column.name}`;
  if (slot >= perPage || item >= rowCount) return { structure, field: unusedUnit(type) };
  if (kind === 'index run') return { structure, field: `item ${item + 1}`, meaning: 'a row, counted from 1' };
  const text = type === CHAR && ((await readPage(unit)) as Uint8Array).subarray(slot * stride, (slot + 1) * stride);
  return { structure, field: `row ${item}`, row: item, value: text ? decodeField(text) : undefined };
}

/** `before` is the number of the entry's units that precede the one in question. */
async function inEntry(
  unit: PageUnit,
  row: number,
  { column, data, fault }: TracedEntry,
  before: number,
): Promise<Identity> {
  const entry = {
    structure: `entry of ${column.name} in row ${row}`,
    row,
    column: column.name,
    ...(fault && { fault }),
  };
  const countUnits = hasCount(column) ? NUMBER_WIDTH[unit.type] : 0;
  if (before < countUnits) return { ...entry, field: 'count', value: await numberAt(unit, unit.at - before) };
  const element = data.isArray ? Math.floor((before - countUnits) / column.length) : 0;
  const [value] = fault || unit.type !== CHAR ? [] : [cellValue(data, 0) as string | string[]].flat().slice(element);
  return { ...entry, field: data.isArray ? `element ${element}` : 'value', value };
}

/** Goes through the rows that are known to have something on the page. */
async function inRows(unit: PageUnit, segment: FoundSegment): Promise<Identity | undefined> {
  const { file, pages, type, page, at, offset } = unit;
  const content = pages.contentOf(type, page);
  if (!content) return undefined;
  const { values: bases } = await findPointers(file, segment, content.firstRow, content.lastRow + 1);
  const columns = segment.columns.filter((column) => arrayOf(column.type) === type);
  return traceRows(file, segment, { bases, first: content.firstRow, columns }, ({ row, base, entries, fault }) => {
    const word = at - positionOfAddress(INT, base + 1);
    if (
      entries &&
      type === INT &&
      pointerPage(base) === page &&
      word >= 0 &&
      word < POINTER_HEADER + segment.columns.length
    ) {
      const column = segment.columns[word - POINTER_HEADER]?.name;
      return pointerReport(file, segment, row, base).then((pointer) => ({
        ...within({ ...pointer, fault }, offset, ''),
        row,
        ...(column && { column }),
      }));
    }
    for (const entry of entries ?? []) {
      let before = 0;
      for (const { page: own, from, to } of entry.stretches) {
        if (own === page && at >= from && at < to) return inEntry(unit, row, entry, before + at - from);
        before += to - from;
      }
    }
    return undefined;
  });
}

async function inColumnMetadata({ file, offset }: PageUnit, { columns }: FoundSegment): Promise<Identity | undefined> {
  for (const column of columns) {
    const structure = await columnMetadataOf(file, column);
    if (structure && fieldAt(structure, offset)) return { ...within(structure, offset, ''), column: column.name };
  }
  return undefined;
}

async function inSegment(unit: PageUnit, segment: FoundSegment): Promise<Identity> {
  const { file, pages, type, page, at, offset } = unit;
  const role = pages.roleOf(type, page);
  if (isTree(role)) return inNode(unit, role);
  if (role?.kind === 'descriptor') return inDescriptor(unit, segment);
  if (role?.kind === 'names')
    return within((await namesOf(file, segment)) ?? { name: 'names', offset, fields: [] }, offset, 'unused byte');
  const structure = `data on ${pageName(type, page)}`;
  const linkCountAt = CAPACITY[type] + NUMBER_WIDTH[type];
  if (at >= linkCountAt) return { structure, field: 'link count', value: await numberAt(unit, linkCountAt) };
  if (at >= CAPACITY[type]) return { structure, field: 'forward pointer', value: await numberAt(unit, CAPACITY[type]) };
  if (isRun(role)) return inRun(unit, role, segment);
  return (
    (await (segment.fixedCount ? inColumnMetadata : inRows)(unit, segment)) ?? { structure, field: unusedUnit(type) }
  );
}

export async function identifyOnPage(unit: PageUnit): Promise<Identity> {
  const { file, pages, catalog, owner, type, page, at, offset } = unit;
  const role = pages.roleOf(type, page);
  const segment = catalog.segments.get(owner.segment ?? -1);
  if (segment) {
    const identity = await inSegment(unit, segment);
    return { ...identity, structure: `segment ${segment.position}, ${identity.structure}` };
  }
  if (page === 0) return within(await metadataAreaOf(file), offset, 'unused word');
  if (isTree(role)) return inNode(unit, role);
  if (owner.kind === 'segment tree pointer') return within(await treePointerOf(file), offset, 'unused word');
  const structure = `${owner.kind} ${pageName(type, page)}`;
  if (owner.kind !== 'free' || at >= NUMBER_WIDTH[type])
    return { structure, field: owner.kind === 'unknown' ? 'unknown' : 'leftover' };
  const next = await numberAt(unit, 0);
  return { structure, field: 'next free page', value: next, meaning: pageText(file, type, next) };
}
