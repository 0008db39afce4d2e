// Reading counted trees. Positions count from 0, so a position is a rank less one.
import { INT, type Records, type RecordWindow } from '../../das/records.js';
import { childRef, countBelow, itemsBefore, type NodeRef, nodeFault, openNode, rootRef } from './node.js';

export function treeSize(records: Records, root: number): number {
  return rootRef(records, root).size;
}

function checkPosition(records: Records, root: NodeRef, position: number): void {
  if (position < 0 || position >= root.size) {
    throw nodeFault(records, root.page, `has ${root.size} items, but item ${position + 1} is needed`);
  }
}

export function valueAt(records: Records, root: number, position: number): number {
  let node = rootRef(records, root);
  checkPosition(records, node, position);
  for (let rank = position + 1; ; ) {
    const words = openNode(records, node);
    const { shape } = node;
    if (node.height === 1) return words[shape.values + rank - 1];
    const count = words[shape.count];
    const j = countBelow(words, shape.keys, count, rank);
    if (j < count && words[shape.keys + j] === rank) return words[shape.values + j];
    rank -= itemsBefore(words, shape, j);
    node = childRef(records, node, words, j);
  }
}

/** A node with the items that precede its subtree, and the part of the wanted positions that lie in it. */
interface Visit {
  node: NodeRef;
  offset: number;
  from: number;
  to: number;
}

/** The values at strictly ascending positions. Each level of the tree is fetched in one go. */
export async function valuesAt(window: RecordWindow, root: number, positions: Int32Array): Promise<Int32Array> {
  const values = new Int32Array(positions.length);
  if (positions.length === 0) return values;
  const top = await window.run(() => rootRef(window, root));
  checkPosition(window, top, positions[positions.length - 1]);

  const visit = ({ node, offset, from, to }: Visit, below: Visit[]): void => {
    const words = openNode(window, node);
    const { shape } = node;
    if (node.height === 1) {
      for (let i = from; i < to; i++) values[i] = words[shape.values + positions[i] - offset];
      return;
    }
    for (let i = from; i < to; ) {
      const rank = positions[i] - offset + 1;
      const j = countBelow(words, shape.keys, words[shape.count], rank);
      if (j < words[shape.count] && words[shape.keys + j] === rank) {
        values[i++] = words[shape.values + j];
        continue;
      }
      const child = childRef(window, node, words, j);
      const start = offset + itemsBefore(words, shape, j);
      const end = i + countBelow(positions, i, to - i, start + child.size);
      below.push({ node: child, offset: start, from: i, to: end });
      i = end;
    }
  };

  for (let level: Visit[] = [{ node: top, offset: 0, from: 0, to: positions.length }]; level.length > 0; ) {
    const below: Visit[] = [];
    await window.load(
      INT,
      level.map(({ node }) => node.page),
    );
    let done = 0;
    await window.run(() => {
      for (; done < level.length; done++) visit(level[done], below);
    });
    level = below;
  }
  return values;
}

/** `count` consecutive integers. */
export function sequence(first: number, count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let i = 0; i < count; i++) numbers[i] = first + i;
  return numbers;
}

/** Finds a value by bisection, as if the values ascended. They mostly do; -1 only means that this search failed. */
export function guessPosition(records: Records, root: number, value: number): number {
  for (let node = rootRef(records, root), offset = 0; ; ) {
    const words = openNode(records, node);
    const { shape } = node;
    const count = words[shape.count];
    const j = countBelow(words, shape.values, count, value);
    if (j < count && words[shape.values + j] === value)
      return offset + (node.height === 1 ? j : words[shape.keys + j] - 1);
    if (node.height === 1) return -1;
    offset += itemsBefore(words, shape, j);
    node = childRef(records, node, words, j);
  }
}

/** Where a value is, or -1. */
export function positionOf(records: Records, root: number, value: number): number {
  const search = (node: NodeRef): number => {
    const words = openNode(records, node);
    const { shape } = node;
    const count = words[shape.count];
    const own = words.subarray(shape.values, shape.values + count).indexOf(value);
    if (node.height === 1) return own;
    if (own >= 0) return words[shape.keys + own] - 1;
    for (let j = 0; j <= count; j++) {
      const found = search(childRef(records, node, words, j));
      if (found >= 0) return itemsBefore(words, shape, j) + found;
    }
    return -1;
  };
  const guess = guessPosition(records, root, value);
  return guess >= 0 ? guess : search(rootRef(records, root));
}
