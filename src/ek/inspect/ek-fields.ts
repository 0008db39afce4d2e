// Decodes the metadata area, and the descriptors, names and trees of a segment.
import { ARRAY_NAMES, ARRAYS, CHAR, INT } from '../../das/format/records.js';
import type { StoredFile } from '../../das/stored/stored-file.js';
import { decodeField } from '../../io/text.js';
import { ANCHOR_PAGE, baseOfPage, CAPACITY, pageName } from '../page/pages.js';
import { arrayOf, COLUMN_TYPES, VARIABLE } from '../schema/schema.js';
import {
  COLUMN_NAME_BYTES,
  type ColumnDescriptor,
  descriptorWords,
  NO_INDEX,
  nameBytes,
  PACKED_INDEX,
  TABLE_NAME_BYTES,
  TREE_INDEX,
} from '../segment/descriptor.js';
import { indexTreeRole, pageTreeRole, recordTreeRole, type TreeRole } from '../verify/roles.js';
import {
  addressText,
  existingUnits,
  type Field,
  hasAddress,
  offsetOf,
  pageText,
  type Structure,
  type WordLabel,
  wordFields,
} from './fields.js';
import type { FoundSegment } from './segments.js';
import { type TreeReport, treeReport } from './tree-fields.js';

/** The descriptor of a column. */
export interface ColumnReport extends Structure {
  readonly column: string;
  /** Type 2 only: the two words that say where its values and null flags are. */
  readonly metadata?: Structure;
}

/** The structures that describe a segment. */
export interface SegmentReport {
  readonly segment: number;
  readonly table: string;
  readonly descriptor: Structure;
  readonly columns: readonly ColumnReport[];
  /** Absent if the descriptor points to no place in the file for them. */
  readonly names?: Structure;
  readonly trees: readonly TreeReport[];
}

const CLASS_SHAPES = ['one value', 'an array', 'one value, in a run'];
const INDEX_KINDS: Record<number, string> = { [NO_INDEX]: 'none', [TREE_INDEX]: 'tree', [PACKED_INDEX]: 'run' };
const variable = (count: number): string | undefined => (count === VARIABLE ? 'variable' : undefined);

async function wordStructure(
  file: StoredFile,
  name: string,
  address: number,
  labels: readonly WordLabel[],
): Promise<Structure> {
  return { name, offset: offsetOf(file, INT, address), fields: await wordFields(file, address, labels) };
}

export function metadataAreaOf(file: StoredFile): Promise<Structure> {
  const labels = ARRAYS.flatMap((type): WordLabel[] => [
    [`${ARRAY_NAMES[type]} page size`],
    [`base of ${pageName(type, 1)}`],
    [`${ARRAY_NAMES[type]} pages`],
    [`free ${ARRAY_NAMES[type]} pages`],
    [`first free ${ARRAY_NAMES[type]} page`, (page) => pageText(file, type, page)],
  ]);
  return wordStructure(file, 'metadata area', 1, [['architecture code'], ...labels]);
}

export function treePointerOf(file: StoredFile): Promise<Structure> {
  return wordStructure(file, 'segment tree pointer', baseOfPage(INT, ANCHOR_PAGE) + 1, [
    ['root of the segment tree', (page) => pageText(file, INT, page)],
  ]);
}

export async function descriptorOf(file: StoredFile, { page, fault }: FoundSegment): Promise<Structure> {
  const root = (value: number): string => pageText(file, INT, value);
  const nameAfter = (base: number): string => addressText(file, CHAR, base + 1);
  const descriptor = await wordStructure(file, 'descriptor', baseOfPage(INT, page) + 1, [
    ['segment type', (type) => ['record pointers', 'runs'][type - 1]],
    ['segment number'],
    ['own base'],
    ['base of the table name', nameAfter],
    ['columns'],
    ['rows'],
    ['record tree', root],
    ...ARRAYS.map((type): WordLabel => [`${ARRAY_NAMES[type]} page tree`, root]),
    ['modified flag'],
    ['initialized flag'],
    ['shadowing flag'],
    ['companion file'],
    ['companion segment'],
    ...ARRAYS.map((type): WordLabel => [`current ${ARRAY_NAMES[type]} page`, (value) => pageText(file, type, value)]),
    ...ARRAYS.map(
      (type): WordLabel => [
        `${ARRAY_NAMES[type]} units used`,
        (used) => (used === CAPACITY[type] ? 'full' : undefined),
      ],
    ),
    ['base of the column names', nameAfter],
    ['unused word'],
    ['unused word'],
  ]);
  return fault ? { ...descriptor, fault } : descriptor;
}

/** Gives `undefined` if the column has no metadata, or they are not in the file. */
export async function columnMetadataOf(file: StoredFile, column: ColumnDescriptor): Promise<Structure | undefined> {
  const { name, type, fixedCount, nullable, metadata } = column;
  if (!fixedCount || metadata === 0 || !hasAddress(file, INT, metadata + 1)) return undefined;
  return wordStructure(file, `metadata of column ${name}`, metadata + 1, [
    ['base of the values', (base) => addressText(file, arrayOf(type), base + 1)],
    ['base of the null flags', (base) => (nullable ? addressText(file, CHAR, base + 1) : 'not used')],
  ]);
}

export async function columnDescriptorOf(
  file: StoredFile,
  { page }: FoundSegment,
  column: ColumnDescriptor,
): Promise<ColumnReport> {
  const { name, position, indexKind } = column;
  const address = baseOfPage(INT, page) + descriptorWords(position) + 1;
  const wordAfter = (base: number): string => (base === 0 ? 'none' : addressText(file, INT, base + 1));
  const structure = await wordStructure(file, `descriptor of column ${name}`, address, [
    ['class', (value) => CLASS_SHAPES[Math.floor((value - 1) / 3)]],
    ['data type', (code) => COLUMN_TYPES[code - 1]],
    ['string length', variable],
    ['size', variable],
    ['base of the name', (base) => addressText(file, CHAR, base + 1)],
    ['index kind', (kind) => INDEX_KINDS[kind]],
    ['index', (value) => (indexKind === PACKED_INDEX ? wordAfter(value) : pageText(file, INT, value))],
    ['nulls allowed', (flag) => (flag === 1 ? 'yes' : flag === -1 ? 'no' : undefined)],
    ['column number'],
    ['base of the metadata', wordAfter],
    ['unused word'],
  ]);
  const metadata = await columnMetadataOf(file, column);
  return { ...structure, column: name, ...(metadata && { metadata }) };
}

export async function namesOf(file: StoredFile, { names, columns }: FoundSegment): Promise<Structure | undefined> {
  const bytes = await existingUnits(file, CHAR, names + 1, nameBytes(columns.length));
  const field = (name: string, at: number, length: number): Field[] =>
    at + length > bytes.length
      ? []
      : [
          {
            name,
            offset: offsetOf(file, CHAR, names + at + 1),
            length,
            value: decodeField(bytes.subarray(at, at + length)),
          },
        ];
  const fields = [
    ...field('table name', 0, TABLE_NAME_BYTES),
    ...columns.flatMap((_, i) => field(`name of column ${i}`, nameBytes(i), COLUMN_NAME_BYTES)),
  ];
  return fields.length === 0 ? undefined : { name: 'names', offset: fields[0].offset, fields };
}

/** The page trees come first, since they say which pages hold data. */
export function treesOf(segment: FoundSegment): TreeRole[] {
  const pageTrees = ARRAYS.map((type) => pageTreeRole(segment, type));
  if (segment.fixedCount) return pageTrees;
  const indexes = segment.columns.filter(({ indexed }) => indexed).map((column) => indexTreeRole(segment, column));
  return [...pageTrees, recordTreeRole(segment), ...indexes];
}

export async function segmentReport(file: StoredFile, segment: FoundSegment): Promise<SegmentReport> {
  const columns: ColumnReport[] = [];
  const trees: TreeReport[] = [];
  for (const column of segment.columns) columns.push(await columnDescriptorOf(file, segment, column));
  for (const role of treesOf(segment)) trees.push(await treeReport(file, role));
  const [descriptor, names] = [await descriptorOf(file, segment), await namesOf(file, segment)];
  return { segment: segment.position, table: segment.table, descriptor, columns, ...(names && { names }), trees };
}
