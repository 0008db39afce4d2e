// The layout of a tree node, and the checks that every visit to one makes.

import { INT, type Records } from '../../das/format/records.js';
import { damaged, type EkError } from '../../errors.js';
import { getPage } from '../page/pages.js';

/** Where a node's count and its three rows of slots start in its page, from 0, and how many entries it may keep. */
export interface Shape {
  readonly count: number;
  readonly keys: number;
  readonly children: number;
  readonly values: number;
  readonly end: number;
  readonly capacity: number;
}

export const ROOT: Shape = { count: 4, keys: 5, children: 88, values: 172, end: 255, capacity: 82 };
export const NON_ROOT: Shape = { count: 0, keys: 1, children: 64, values: 128, end: 191, capacity: 62 };
export const MIN_ENTRIES = 41;

// Words that only the root has.
export const VERSION = 0;
export const NODE_COUNT = 1;
export const SIZE = 2;
export const DEPTH = 3;

/** Far more than 2^31 items need. */
const MAX_DEPTH = 8;

/** A node as its parent describes it. Leaves have height 1; `size` counts the items of the whole subtree. */
export interface NodeRef {
  readonly page: number;
  readonly shape: Shape;
  readonly height: number;
  readonly size: number;
}

export function nodeFault(records: Records, page: number, what: string): EkError {
  return damaged(records.name, `the tree node on integer page ${page} ${what}`);
}

export function rootRef(records: Records, page: number): NodeRef {
  const words = getPage(records, INT, page);
  const height = words[DEPTH];
  const size = words[SIZE];
  // The second bound keeps a false size from sizing an allocation.
  if (height < 1 || height > MAX_DEPTH || size < 0 || size > records.recordCount(INT) * ROOT.capacity) {
    throw nodeFault(records, page, `claims ${size} items at depth ${height}`);
  }
  return { page, shape: ROOT, height, size };
}

export function checkPosition(records: Records, root: number, size: number, position: number): void {
  if (position < 0 || position >= size) throw nodeFault(records, root, `has no item ${position + 1}`);
}

/** The node's page, once its count agrees with what the parent says. */
export function openNode(records: Records, { page, shape, height, size }: NodeRef): Int32Array {
  const words = getPage(records, INT, page);
  const count = words[shape.count];
  if (count > shape.capacity || (height === 1 ? count !== size : count < 1)) {
    throw nodeFault(records, page, `has ${count} entries in a subtree of ${size} items`);
  }
  return words;
}

/** The number of items of a subtree that come before child `j`, counted from 0. */
export function itemsBefore(words: Int32Array, shape: Shape, j: number): number {
  return j === 0 ? 0 : words[shape.keys + j - 1];
}

export function childRef(records: Records, parent: NodeRef, words: Int32Array, j: number): NodeRef {
  const { shape } = parent;
  const before = itemsBefore(words, shape, j);
  const end = j === words[shape.count] ? parent.size + 1 : words[shape.keys + j];
  if (before < 0 || end <= before + 1 || end > parent.size + 1) {
    throw nodeFault(records, parent.page, 'has keys out of order');
  }
  return { page: words[shape.children + j], shape: NON_ROOT, height: parent.height - 1, size: end - before - 1 };
}

export function childRefs(records: Records, parent: NodeRef, words: Int32Array): NodeRef[] {
  return Array.from({ length: words[parent.shape.count] + 1 }, (_, j) => childRef(records, parent, words, j));
}

/** How many of `count` ascending words from `start` on are below `value`. */
export function countBelow(words: Int32Array, start: number, count: number, value: number): number {
  let low = 0;
  for (let high = count; low < high; ) {
    const middle = (low + high) >>> 1;
    if (words[start + middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
