// Builds a whole tree in one pass.

import { INT, type RecordWindow } from '../../das/format/records.js';
import { fillSequence, sequence } from '../../math/sequence.js';
import type { PagePool } from '../page/page-pool.js';
import { treeSize, valuesAt } from './lookup.js';
import { DEPTH, NODE_COUNT, NON_ROOT, ROOT, type Shape, SIZE, VERSION } from './node.js';

const VALUES_AT_ONCE = 2 ** 16;
const FANOUT = NON_ROOT.capacity + 1;

/** Returns the root page of a new, empty tree. */
export function createTree(pool: PagePool): number {
  const root = pool.allocate(INT);
  resetRoot(pool, root);
  return root;
}

/** All values of a tree, in order. */
export async function treeValues(window: RecordWindow, root: number): Promise<Int32Array> {
  const values = new Int32Array(treeSize(window, root));
  const positions = new Int32Array(Math.min(values.length, VALUES_AT_ONCE));
  for (let start = 0; start < values.length; start += VALUES_AT_ONCE) {
    const some = values.subarray(start, start + VALUES_AT_ONCE);
    await valuesAt(window, root, fillSequence(positions.subarray(0, some.length), start), some);
  }
  return values;
}

function resetRoot(pool: PagePool, root: number): void {
  const words = pool.wipe(INT, root);
  words[VERSION] = 1;
  words[NODE_COUNT] = 1;
  words[DEPTH] = 1;
}

/** CSPICE's choice, which goes a level deeper a little before it must. */
function depthFor(size: number): number {
  let depth = 1;
  for (let most = ROOT.capacity; size > most; depth++)
    most = ROOT.capacity * FANOUT ** depth + FANOUT ** (depth - 1) - 1;
  return depth;
}

const RANKS = sequence(1, ROOT.capacity);
/** Room for the leaves under one node. It is only used between two awaits, so all writers can share it. */
let leaves: Int32Array | undefined;

function fillLeaf(words: Int32Array, at: number, shape: Shape, values: Int32Array): void {
  words[at + shape.count] = values.length;
  words.set(RANKS.subarray(0, values.length), at + shape.keys);
  words.set(values, at + shape.values);
}

export interface FillOptions {
  /** Supplies the pages for nodes. */
  allocate?: (count: number) => number[];
  /** Called now and then, to let pages go to disk. */
  pause?: () => Promise<void>;
}

/**
 * Makes `values` the content of the tree at `root`, with the pages and the leftover words of CSPICE's fast loader. The
 * nodes that the tree had are forgotten.
 */
export async function fillTree(
  pool: PagePool,
  root: number,
  values: Int32Array,
  options: FillOptions = {},
): Promise<void> {
  const { allocate = (count) => pool.allocateMany(INT, count), pause = () => pool.records.drain() } = options;
  let nodes = 1;

  const fill = async (words: Int32Array, shape: Shape, height: number, own: Int32Array): Promise<void> => {
    const pages = allocate(Math.ceil((own.length + 1) / FANOUT ** (height - 1)));
    const below = own.length - (pages.length - 1);
    const shares: Int32Array[] = [];
    nodes += pages.length;
    words[shape.count] = pages.length - 1;
    words.set(pages, shape.children);
    for (let j = 0, start = 0; j < pages.length; j++) {
      const end = start + Math.floor(below / pages.length) + (j < below % pages.length ? 1 : 0);
      shares.push(own.subarray(start, end));
      if (j === pages.length - 1) break;
      words[shape.keys + j] = end + 1;
      words[shape.values + j] = own[end];
      start = end + 1;
    }
    if (height > 2) {
      for (const [j, page] of pages.entries()) await fill(pool.wipe(INT, page), NON_ROOT, height - 1, shares[j]);
      return;
    }
    // Leaves start as copies of their parent, so a root that has leaves must be complete before they are made.
    if (shape === ROOT) words[NODE_COUNT] = nodes;
    leaves ??= new Int32Array((ROOT.capacity + 1) * words.length);
    for (let j = 0; j < pages.length; j++) {
      leaves.set(words, j * words.length);
      fillLeaf(leaves, j * words.length, NON_ROOT, shares[j]);
    }
    pool.store(INT, pages, leaves);
    if (pool.records.needsDraining) await pause();
  };

  resetRoot(pool, root);
  const words = pool.edit(INT, root);
  words[SIZE] = values.length;
  words[DEPTH] = depthFor(values.length);
  if (words[DEPTH] === 1) fillLeaf(words, 0, ROOT, values);
  else await fill(words, ROOT, words[DEPTH], values);
  pool.edit(INT, root)[NODE_COUNT] = nodes;
}
