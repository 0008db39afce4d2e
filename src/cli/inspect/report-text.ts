// The reports of `inspect` as annotated dumps.
import { RECORD_BYTES } from '../../das/format/records.js';
import type { ByteReport } from '../../ek/inspect/byte-report.js';
import type { SegmentReport } from '../../ek/inspect/ek-fields.js';
import type { Field, Structure } from '../../ek/inspect/fields.js';
import type { Region } from '../../ek/inspect/file-map.js';
import type { MapReport } from '../../ek/inspect/overview.js';
import type { EntryReport, RowReport } from '../../ek/inspect/row-report.js';
import type { NodeReport, TreeReport } from '../../ek/inspect/tree-fields.js';
import { counted, oneLine, padding, widthOf, wrap } from '../text.js';

/** The slots of a tree node are broken into lines of this width. */
const LIST_WIDTH = 80;
const SHOWN_COMMENTS = 5;
/** Nodes of a tree, other than faulty ones, that get a line. */
const SHOWN_NODES = 20;
const SHOWN_CHARACTERS = 200;

type TableCell = string | number | undefined;

/** Lines up cells under headings, numbers to the right. A column without a cell is left out. */
function columns(headings: readonly string[], rows: readonly (readonly TableCell[])[]): string[] {
  const used = headings.map((_, c) => c).filter((c) => rows.some((row) => row[c] !== undefined));
  const texts = [headings, ...rows].map((row) => used.map((c) => oneLine(String(row[c] ?? ''))));
  const widths = used.map((_, i) => texts.reduce((most, row) => Math.max(most, widthOf(row[i])), 0));
  const isNumeric = used.map((c) => rows.every((row) => typeof row[c] !== 'string'));
  const padded = (text: string, i: number): string =>
    isNumeric[i] ? padding(text, widths[i]) + text : i === used.length - 1 ? text : text + padding(text, widths[i]);
  return rows.length === 0 ? [] : texts.map((row) => `  ${row.map(padded).join('  ')}`.trimEnd());
}

function valueText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(valueText).join(', ')}]`;
  return typeof value === 'string' ? JSON.stringify(value) : Object.is(value, -0) ? '-0' : String(value);
}

function shortened(text: string): string {
  return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}...` : text;
}

function explained(value: unknown, meaning: string | undefined): string {
  return `${valueText(value)}${meaning ? ` (${meaning})` : ''}`;
}

function faultLines({ fault }: { fault?: string }): string[] {
  return fault ? [`  FAULT: ${oneLine(fault)}`] : [];
}

function fieldLines(fields: readonly Field[]): string[] {
  const rows = fields.flatMap(({ offset, word, name, value, meaning }): TableCell[][] => {
    const lines = Array.isArray(value)
      ? [...wrap(valueText(value), LIST_WIDTH), ...(meaning ? [`(${meaning})`] : [])]
      : [explained(value, meaning)];
    return lines.map((line, i) => (i === 0 ? [offset, word, name, line] : [undefined, undefined, undefined, line]));
  });
  return columns(['offset', 'word', 'field', 'value'], rows);
}

function heading(name: string): string {
  return oneLine(name[0].toUpperCase() + name.slice(1));
}

function structureLines(structure: Structure | undefined): string[] {
  return structure ? ['', heading(structure.name), ...fieldLines(structure.fields), ...faultLines(structure)] : [];
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : ['', title, ...lines];
}

function regionCells({ offset, length, array, address, page, kind, segment, column, fault }: Region): TableCell[] {
  const span = (noun: string, first: number): string =>
    length > RECORD_BYTES ? `${noun}s ${first}-${first + Math.ceil(length / RECORD_BYTES) - 1}` : `${noun} ${first}`;
  const where = page
    ? span(`${array} page`, page)
    : array
      ? `from ${array} address ${address}`
      : span('record', offset / RECORD_BYTES + 1);
  return [offset, length, where, kind, segment, column, fault && `FAULT: ${fault}`];
}

export function mapLines(report: MapReport): string[] {
  const { name, size, byteOrder, comments, segments, regions, space, errors } = report;
  const facts = [
    counted(size, 'byte'),
    byteOrder && `${byteOrder}-endian`,
    errors.length > 0 && counted(errors.length, 'error'),
  ];
  const more = comments.length - SHOWN_COMMENTS;
  const commentLines = comments.slice(0, SHOWN_COMMENTS).map((line) => `  ${oneLine(shortened(valueText(line)))}`);
  const spaceRows = space.map(({ bytes, kind, table, column }) => [
    bytes,
    `${((100 * bytes) / size).toFixed(1).padStart(5)}%`,
    kind,
    table,
    column,
  ]);
  return [
    `${oneLine(name)}: ${facts.filter(Boolean).join(', ')}`,
    ...structureLines(report.fileRecord),
    ...section('Comments', more > 0 ? [...commentLines, `  and ${counted(more, 'more line')}`] : commentLines),
    ...report.directories.flatMap(structureLines),
    ...structureLines(report.metadataArea),
    ...section(
      'Segments',
      columns(
        ['offset', 'segment', 'table', 'columns', 'rows'],
        segments.map((s) => [s.offset, s.segment, s.table, s.columns, s.rows]),
      ),
    ),
    ...section(
      'Regions',
      columns(['offset', 'bytes', 'where', 'kind', 'segment', 'column', ''], regions.map(regionCells)),
    ),
    ...section('Space', columns(['bytes', ' share', 'kind', 'table', 'column'], spaceRows)),
    ...section(
      'Errors',
      errors.map(({ message, code }) => `  ${oneLine(message)} [${code}]`),
    ),
  ];
}

export function byteLines(report: ByteReport): string[] {
  const { offset, structure, field, value, meaning, record, array, address, page, unit, fields } = report;
  const inArray = array ? [`${array} address ${address}`, page && `${array} page ${page}`] : [];
  const within =
    array === undefined || array === 'character'
      ? `byte ${(offset % RECORD_BYTES) + 1}`
      : `${array === 'double' ? array : 'word'} ${unit}`;
  return [
    oneLine(`Offset ${offset}: ${structure}: ${field} = ${shortened(explained(value, meaning))}`),
    `  ${[`record ${record}`, inArray[1], within, inArray[0]].filter(Boolean).join(', ')}`,
    ...faultLines(report),
    ...(fields ? ['', ...fieldLines(fields)] : []),
  ];
}

function nodeCells({ offset, page, level, isLeaf, fields, fault }: NodeReport): TableCell[] {
  const entries = fields.find(({ name }) => name === 'entries')?.value as number;
  return [offset, page, level, isLeaf ? 'leaf' : 'interior', entries, fault && `FAULT: ${fault}`];
}

function treeLines(tree: TreeReport): string[] {
  const [root, ...others] = tree.nodes;
  if (!root) return ['', heading(tree.name), ...faultLines(tree)];
  const shown = others.filter(({ fault }, i) => i < SHOWN_NODES || fault);
  const more = tree.nodeCount - 1 - shown.length;
  const lines = columns(['offset', 'page', 'level', 'node', 'entries', ''], shown.map(nodeCells));
  return [
    ...structureLines(root),
    ...section(
      heading(`${tree.name}, other nodes`),
      more > 0 ? [...lines, `  and ${counted(more, 'more node')}`] : lines,
    ),
  ];
}

export function segmentLines({ segment, table, descriptor, columns: all, names, trees }: SegmentReport): string[] {
  return [
    `Segment ${segment}, table ${oneLine(table)}`,
    ...[descriptor, ...all.flatMap((column) => [column, column.metadata]), names].flatMap(structureLines),
    ...trees.flatMap(treeLines),
  ];
}

function entryCells([name, { state, array, address, count, parts = [], value, fault }]: [
  string,
  EntryReport,
]): TableCell[][] {
  const what = fault ? `FAULT: ${fault}` : state === 'present' ? shortened(valueText(value)) : state;
  const [first = [undefined, undefined, undefined], ...others] = parts.map(({ offset, length, page }) => [
    offset,
    length,
    `${array} page ${page}`,
  ]);
  return [
    [name, address, ...first, count, what],
    ...others.map((part) => [undefined, undefined, ...part, undefined, '(continued)']),
  ];
}

export function rowLines(report: RowReport): string[] {
  const { segment, table, row, path, recordPointer, entries } = report;
  const steps = path.flatMap((node) => [`  ${oneLine(node.name)}, at offset ${node.offset}`, ...faultLines(node)]);
  const pointer = recordPointer && {
    ...recordPointer,
    name: `record pointer, at base ${recordPointer.base}, on integer page ${recordPointer.page}`,
  };
  const cells = Object.entries(entries).flatMap(entryCells);
  return [
    `Segment ${segment}, table ${oneLine(table)}, row ${row}`,
    ...faultLines(report),
    ...section('Path', steps),
    ...structureLines(pointer),
    ...section('Entries', columns(['column', 'address', 'offset', 'bytes', 'where', 'count', 'value'], cells)),
  ];
}
