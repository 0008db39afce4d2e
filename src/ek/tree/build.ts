import { INT } from '../../das/format/records.js';
import { sequence } from '../../math/sequence.js';
import type { PagePool } from '../page/page-pool.js';
import { valuesAt } from './lookup.js';
import { childRefs, DEPTH, NODE_COUNT, NON_ROOT, openNode, ROOT, rootRef, type Shape, SIZE, VERSION } from './node.js';

const FANOUT = NON_ROOT.capacity + 1;

/** Returns the root page of a new, empty tree. */
export function createTree(pool: PagePool): number {
  const root = pool.allocate(INT);
  resetRoot(pool, root);
  return root;
}

/** Empties a tree and frees its nodes. Returns the values that it had. */
export async function drainTree(pool: PagePool, root: number): Promise<Int32Array> {
  const { records } = pool;
  const top = rootRef(records, root);
  const values = await valuesAt(records, root, sequence(0, top.size));
  const nodes = [top];
  for (const node of nodes) if (node.height > 1) nodes.push(...childRefs(records, node, openNode(records, node)));
  // In descending order, so that they come back as runs.
  for (const page of Int32Array.from(nodes, (node) => node.page)
    .sort()
    .reverse())
    if (page !== root) pool.free(INT, page);
  resetRoot(pool, root);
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
/** Room for the leaves under one node. */
let leaves: Int32Array | undefined;

function fillLeaf(words: Int32Array, at: number, shape: Shape, values: Int32Array): void {
  words[at + shape.count] = values.length;
  words.set(RANKS.subarray(0, values.length), at + shape.keys);
  words.set(values, at + shape.values);
}

/** Fills an empty tree in one pass, with the pages and the leftover words of CSPICE's fast loader. */
export function fillTree(pool: PagePool, root: number, values: Int32Array): void {
  let nodes = 1;

  const fill = (words: Int32Array, shape: Shape, height: number, own: Int32Array): void => {
    const pages = pool.allocateMany(INT, Math.ceil((own.length + 1) / FANOUT ** (height - 1)));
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
      for (const [j, page] of pages.entries()) fill(pool.wipe(INT, page), NON_ROOT, height - 1, shares[j]);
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
  };

  const words = pool.edit(INT, root);
  words[SIZE] = values.length;
  words[DEPTH] = depthFor(values.length);
  if (words[DEPTH] === 1) fillLeaf(words, 0, ROOT, values);
  else fill(words, ROOT, words[DEPTH], values);
  words[NODE_COUNT] = nodes;
}
