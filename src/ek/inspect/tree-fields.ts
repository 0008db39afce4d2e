// Decodes the nodes of trees.
import { ARRAY_NAMES, INT, UNITS_PER_RECORD } from '../../das/format/records.js';
import type { StoredFile } from '../../das/stored/stored-file.js';
import { baseOfPage, pageName } from '../page/pages.js';
import type { TreeRole } from '../verify/roles.js';
import {
  existingUnits,
  type Field,
  labelWords,
  offsetOf,
  type Structure,
  WORD_BYTES,
  type WordLabel,
} from './fields.js';
import { shapeAt, type WalkedNode, walkTree } from './tree-walk.js';

/** A node of a tree. Its fields are its counts, and its live keys, children and values. */
export interface NodeReport extends Structure {
  readonly page: number;
  /** The root is at level 1. */
  readonly level: number;
  readonly isLeaf: boolean;
}

/** One of the trees of a segment. */
export interface TreeReport {
  readonly name: string;
  /** The page of its root. */
  readonly root: number;
  /** How many nodes can be reached. */
  readonly nodeCount: number;
  /** The first 256 nodes, parents before their children, and any others that are faulty. */
  readonly nodes: readonly NodeReport[];
  readonly fault?: string;
}

const REPORTED_NODES = 256;
const ROOT_LABELS: readonly WordLabel[] = [['version'], ['nodes'], ['items'], ['depth'], ['entries']];

export function treeName({ kind, column, listed }: TreeRole): string {
  return column ? `index of ${column.name}` : listed === undefined ? kind : `${ARRAY_NAMES[listed]} ${kind}`;
}

function valuesMeaning({ kind, listed }: TreeRole): string {
  if (kind === 'segment tree') return 'integer pages on which descriptors start';
  return listed === undefined ? 'bases of record pointers' : `${ARRAY_NAMES[listed]} pages`;
}

export async function nodeReport(file: StoredFile, role: TreeRole, node: WalkedNode): Promise<NodeReport> {
  const { page, level, isLeaf, count, fault } = node;
  const address = baseOfPage(INT, page) + 1;
  const offset = offsetOf(file, INT, address);
  const words = await existingUnits(file, INT, address, UNITS_PER_RECORD[INT]);
  const shape = shapeAt(level);
  const slots = (name: string, at: number, length: number): Field => ({
    name,
    word: at + 1,
    offset: offset + at * WORD_BYTES,
    length: length * WORD_BYTES,
    value: [...words.subarray(at, at + length)],
  });
  const fields = [
    ...labelWords(level === 1 ? ROOT_LABELS : ROOT_LABELS.slice(-1), words, (word) => offset + word * WORD_BYTES),
    slots('keys', shape.keys, count),
    ...(isLeaf ? [] : [slots('children', shape.children, count + 1)]),
    { ...slots('values', shape.values, count), meaning: valuesMeaning(role) },
  ];
  const name = `${treeName(role)}, ${level === 1 ? 'root' : isLeaf ? 'leaf' : 'node'} on ${pageName(INT, page)}`;
  return { name, page, offset, level, isLeaf, fields, ...(fault && { fault }) };
}

export async function treeReport(file: StoredFile, role: TreeRole): Promise<TreeReport> {
  const { root } = role;
  const walked = (await walkTree(file, root)).nodes;
  const nodes: NodeReport[] = [];
  for (const [i, node] of walked.entries())
    if (i < REPORTED_NODES || node.fault) nodes.push(await nodeReport(file, role, node));
  const fault = nodes.length === 0 && `its root is ${pageName(INT, root)}, which does not exist`;
  return { name: treeName(role), root, nodeCount: walked.length, nodes, ...(fault && { fault }) };
}

/** Names a word, counted from 0, that follows a node's count. */
export function slotName({ level, isLeaf, count }: WalkedNode, word: number): string {
  const { keys, children, values, end } = shapeAt(level);
  if (word >= end) return 'unused word';
  const [name, slot, live] =
    word >= values
      ? ['value', word - values, count]
      : word >= children
        ? ['child', word - children, isLeaf ? 0 : count + 1]
        : ['key', word - keys, count];
  return slot < live ? `${name} ${slot + 1}` : `spare slot for ${name} ${slot + 1}`;
}
