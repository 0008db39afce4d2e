// The uses that a page of an EK can have, and the words by which messages name them.
import { ARRAY_NAMES, type ArrayCode } from '../../das/format/records.js';
import type { ColumnDescriptor, SegmentDescriptor } from '../segment/descriptor.js';

interface Owned {
  /** As in "segment 1, index of ET". */
  readonly label: string;
  readonly segment?: number;
  readonly column?: ColumnDescriptor;
}

/** The role of all the nodes of one tree. */
export interface TreeRole extends Owned {
  readonly kind: 'segment tree' | 'page tree' | 'record tree' | 'index tree';
  readonly root: number;
  /** Page trees: the array whose pages they list. */
  readonly listed?: ArrayCode;
}

/** The role of all the pages of one run of a type 2 segment. */
export interface RunRole extends Owned {
  readonly kind: 'values' | 'null flags' | 'index run';
  readonly column: ColumnDescriptor;
  readonly firstPage: number;
}

export interface PlainRole extends Owned {
  readonly kind: 'segment tree pointer' | 'descriptor' | 'names' | 'data' | 'free';
}

/** What a page is used for. */
export type Role = TreeRole | RunRole | PlainRole;

export const ANCHOR_ROLE: PlainRole = { kind: 'segment tree pointer', label: 'the pointer to the segment tree' };

export function isTree(role: Role | undefined): role is TreeRole {
  return role !== undefined && 'root' in role;
}

export function isRun(role: Role | undefined): role is RunRole {
  return role !== undefined && 'firstPage' in role;
}

export function freeRole(type: ArrayCode): PlainRole {
  return { kind: 'free', label: `the list of free ${ARRAY_NAMES[type]} pages` };
}

export function segmentRole(kind: 'descriptor' | 'names' | 'data', { position }: SegmentDescriptor): PlainRole {
  return { kind, label: `segment ${position}, ${kind}`, segment: position };
}

export function segmentTreeRole(root: number): TreeRole {
  return { kind: 'segment tree', label: 'the segment tree', root };
}

export function pageTreeRole({ position, pageTrees }: SegmentDescriptor, listed: ArrayCode): TreeRole {
  const label = `segment ${position}, list of ${ARRAY_NAMES[listed]} pages`;
  return { kind: 'page tree', label, segment: position, root: pageTrees[listed], listed };
}

export function recordTreeRole({ position, recordTree }: SegmentDescriptor): TreeRole {
  return { kind: 'record tree', label: `segment ${position}, record tree`, segment: position, root: recordTree };
}

export function indexLabel({ position }: SegmentDescriptor, { name }: ColumnDescriptor): string {
  return `segment ${position}, index of ${name}`;
}

export function indexTreeRole(segment: SegmentDescriptor, column: ColumnDescriptor): TreeRole {
  return {
    kind: 'index tree',
    label: indexLabel(segment, column),
    segment: segment.position,
    column,
    root: column.index,
  };
}

export function runRole(
  kind: RunRole['kind'],
  segment: SegmentDescriptor,
  column: ColumnDescriptor,
  firstPage: number,
): RunRole {
  const { position } = segment;
  const label =
    kind === 'index run' ? indexLabel(segment, column) : `segment ${position}, column ${column.name}, ${kind}`;
  return { kind, label, segment: position, column, firstPage };
}
