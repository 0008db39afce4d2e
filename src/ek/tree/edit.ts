// Insertion and deletion by position, from 0, leaving the very words that CSPICE leaves.
import { INT } from '../../das/format/records.js';
import type { PagePool } from '../page/page-pool.js';
import { checkNode } from './check.js';
import {
  checkPosition,
  childRef,
  countBelow,
  itemsBefore,
  MIN_ENTRIES,
  NON_ROOT,
  type NodeRef,
  openNode,
  ROOT,
  rootRef,
  type Shape,
  SIZE,
} from './node.js';
import { Family, splitRoot, zeroVacatedSlots } from './rebalance.js';

/** A node on the way down, with the child taken from it; in the leaf, the entry. */
interface Step {
  node: NodeRef;
  words: Int32Array;
  shape: Shape;
  slot: number;
}

/**
 * The way from the root to a position. Where that is an entry of an interior node, the way goes on to the left of it,
 * and ends just past the last entry of a leaf.
 */
function descend(pool: PagePool, root: number, position: number, isNew: boolean): Step[] {
  const path: Step[] = [];
  let node = rootRef(pool.records, root);
  checkPosition(pool.records, root, node.size + (isNew ? 1 : 0), position);
  for (let rank = position + 1; ; ) {
    openNode(pool.records, node);
    const words = pool.edit(INT, node.page);
    const { shape } = node;
    const slot = node.height === 1 ? rank - 1 : countBelow(words, shape.keys, words[shape.count], rank);
    path.push({ node, words, shape, slot });
    if (node.height === 1) return path;
    rank -= itemsBefore(words, shape, slot);
    node = childRef(pool.records, node, words, slot);
  }
}

function resize(path: Step[], change: 1 | -1): void {
  path[0].words[SIZE] += change;
  for (let level = 0; level < path.length - 1; level++) {
    const { words, shape, slot } = path[level];
    for (let i = slot; i < words[shape.count]; i++) words[shape.keys + i] += change;
  }
}

/** Full nodes are about to share their entries with their neighbours, so a fault in one would pass to the others. */
function checkFullNodes({ records }: PagePool, path: readonly Step[]): void {
  for (let level = path.length - 1; level > 0 && path[level].words[NON_ROOT.count] === NON_ROOT.capacity; level--) {
    const { node, words, shape, slot } = path[level - 1];
    for (let j = Math.max(0, slot - 1); j <= Math.min(slot + 1, words[shape.count]); j++) {
      checkNode(records, childRef(records, node, words, j));
    }
  }
}

export function insertAt(pool: PagePool, root: number, position: number, value: number): void {
  const path = descend(pool, root, position, true);
  const top = path[0].words;
  const { words, shape, slot } = path[path.length - 1];
  if (!pool.isTrusted) checkFullNodes(pool, path);
  const count = words[shape.count]++;
  words.copyWithin(shape.values + slot + 1, shape.values + slot, shape.values + count);
  words[shape.values + slot] = value;
  words[shape.keys + count] = count + 1;
  if (shape === ROOT || slot < count) {
    words.copyWithin(shape.children + slot + 1, shape.children + slot, shape.children + count + 1);
    if (shape === ROOT) words[shape.children + slot] = 0;
  } else {
    words[shape.children + count + (position === top[SIZE] ? 0 : 1)] = 0;
  }
  resize(path, 1);

  for (let level = path.length - 1; level > 0; level--) {
    if (path[level].words[NON_ROOT.count] <= NON_ROOT.capacity) return;
    new Family(pool, top, path[level - 1].words).relieveOverflow(path[level - 1].slot);
  }
  if (top[ROOT.count] > ROOT.capacity) splitRoot(pool, top);
}

export function append(pool: PagePool, root: number, value: number): void {
  insertAt(pool, root, rootRef(pool.records, root).size, value);
}

/** Appends `count` values, which `take` supplies only when they are due, since it may allocate pages as the tree does. */
export function appendMany(pool: PagePool, root: number, count: number, take: (count: number) => number[]): number[] {
  const all: number[] = [];
  while (all.length < count) {
    const path = descend(pool, root, rootRef(pool.records, root).size, true);
    const { words, shape, slot } = path[path.length - 1];
    // Until the last leaf overflows, only it and the size change.
    const plain = shape === ROOT ? 0 : Math.min(shape.capacity - slot, count - all.length - 1);
    const values = take(plain + 1);
    for (let i = 0; i < plain; i++) {
      words[shape.keys + slot + i] = slot + i + 1;
      words[shape.children + slot + i] = 0;
      words[shape.values + slot + i] = values[i];
    }
    words[shape.count] += plain;
    path[0].words[SIZE] += plain;
    append(pool, root, values[plain]);
    all.push(...values);
  }
  return all;
}

export function deleteAt(pool: PagePool, root: number, position: number): void {
  const path = descend(pool, root, position, false);
  const top = path[0].words;
  const { words, shape, slot } = path[path.length - 1];
  if (slot === words[shape.count]) {
    // The entry is in the lowest ancestor that the way did not leave by its last child. Its predecessor replaces it.
    const owner = path.findLast((step) => step.slot < step.words[step.shape.count]) as Step;
    owner.words[owner.shape.values + owner.slot] = words[shape.values + slot - 1];
    words[shape.count]--;
  } else {
    const count = words[shape.count]--;
    const isLast = shape !== ROOT && position === top[SIZE] - 1;
    words.copyWithin(shape.values + slot, shape.values + slot + 1, shape.values + count);
    if (!isLast) words.copyWithin(shape.children + slot, shape.children + slot + 1, shape.children + count + 1);
    if (isLast || shape === ROOT) zeroVacatedSlots(words, shape);
  }
  resize(path, -1);

  for (let level = path.length - 1; level > 0 && path[level].words[NON_ROOT.count] < MIN_ENTRIES; level--) {
    new Family(pool, top, path[level - 1].words).relieveUnderflow(path[level - 1].slot);
  }
}
