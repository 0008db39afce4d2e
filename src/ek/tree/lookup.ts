// Reading counted trees. Positions count from 0, so a position is a rank less one.
import { INT, type Records, type RecordWindow, UNITS_PER_RECORD } from '../../das/format/records.js';
import { baseOfPage, pageExists } from '../page/pages.js';
import { Finger } from './finger.js';
import { checkPosition, childRef, countBelow, itemsBefore, NON_ROOT, type NodeRef, openNode, rootRef } from './node.js';

export function treeSize(records: Records, root: number): number {
  return rootRef(records, root).size;
}

export function valueAt(records: Records, root: number, position: number): number {
  const finger = new Finger(records, root);
  checkPosition(records, root, finger.size, position);
  return finger.at(position);
}

/** A node with the items that precede its subtree, and the part of the wanted positions that lie in it. */
interface Visit {
  node: NodeRef;
  offset: number;
  from: number;
  to: number;
}

/** Takes the wanted values of an interior node, and lists the children that hold the others. */
function visitInterior(
  records: Records,
  visit: Visit,
  positions: Int32Array,
  values: Int32Array,
  below: Visit[],
): void {
  const { node, offset, to } = visit;
  const words = openNode(records, node);
  const { shape } = node;
  const count = words[shape.count];
  for (let i = visit.from; i < to; ) {
    const rank = positions[i] - offset + 1;
    const j = countBelow(words, shape.keys, count, rank);
    if (j < count && words[shape.keys + j] === rank) {
      values[i++] = words[shape.values + j];
      continue;
    }
    const child = childRef(records, node, words, j);
    const start = offset + itemsBefore(words, shape, j);
    const end = i + countBelow(positions, i, Math.min(to - i, child.size), start + child.size);
    below.push({ node: child, offset: start, from: i, to: end });
    i = end;
  }
}

/** Sets `values[i]` to the word at `positions[i] + shift`. */
export function copyValues(
  words: Int32Array,
  shift: number,
  from: number,
  to: number,
  positions: Int32Array,
  values: Int32Array,
): void {
  for (let i = from; i < to; i++) values[i] = words[positions[i] + shift];
}

/**
 * Takes the wanted values of a node and of its children, if those are sound leaves on consecutive pages, as a bulk
 * build leaves them. Otherwise returns false.
 */
function copyFromLeaves(
  window: RecordWindow,
  { node, offset, from, to }: Visit,
  positions: Int32Array,
  values: Int32Array,
): boolean {
  const words = openNode(window, node);
  const { keys, children, count: countAt } = node.shape;
  const count = words[countAt];
  const first = countBelow(words, keys, count, positions[from] - offset + 1);
  const last = countBelow(words, keys, count, positions[to - 1] - offset + 1);
  const page = words[children + first];
  const pages = last - first + 1;
  if (pages < 1 || 4 * (to - from) < pages || words[children + last] !== page + pages - 1) return false;
  if (!pageExists(window, INT, page) || window.longestSpan(INT, page) < pages) return false;
  const { units, base } = window.span(INT, page, pages);
  let i = from;
  for (let j = first, at = baseOfPage(INT, page) - base; j <= last; j++, at += UNITS_PER_RECORD[INT]) {
    const start = offset + (j === 0 ? 0 : words[keys + j - 1]);
    const end = offset + (j === count ? node.size : words[keys + j] - 1);
    const size = units[at + NON_ROOT.count];
    if (words[children + j] !== page + j - first || size !== end - start || size < 1 || size > NON_ROOT.capacity)
      return false;
    const most = Math.min(to - i, size);
    const next = i + (positions[i + Math.max(0, most - 1)] < end ? most : countBelow(positions, i, most, end));
    copyValues(units, at + NON_ROOT.values - start, i, next, positions, values);
    i = next;
    if (i < to && positions[i] === end) values[i++] = words[node.shape.values + j];
  }
  return i === to;
}

/** The values at strictly ascending positions. Each level of the tree is fetched in one go. */
export async function valuesAt(
  window: RecordWindow,
  root: number,
  positions: Int32Array,
  values: Int32Array = new Int32Array(positions.length),
): Promise<Int32Array> {
  if (positions.length === 0) return values;
  const top = await window.run(() => rootRef(window, root));
  checkPosition(window, root, top.size, positions[positions.length - 1]);
  let level: Visit[] = [{ node: top, offset: 0, from: 0, to: positions.length }];
  while (level.length > 0) {
    const visits = level;
    const below: Visit[] = [];
    if (!window.isImmediate)
      await window.load(
        INT,
        visits.map(({ node }) => node.page),
      );
    let done = 0;
    await window.run(() => {
      for (; done < visits.length; done++) {
        const { node, offset, from, to } = visits[done];
        if (node.height === 1)
          copyValues(openNode(window, node), node.shape.values - offset, from, to, positions, values);
        else if (node.height > 2 || !copyFromLeaves(window, visits[done], positions, values))
          visitInterior(window, visits[done], positions, values, below);
      }
    });
    level = below;
  }
  return values;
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
