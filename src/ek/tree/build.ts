import { INT } from '../../das/records.js';
import type { PagePool } from '../page-pool.js';
import { sequence, valuesAt } from './lookup.js';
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

/** Fills an empty tree in one pass, with the pages and the leftover words of CSPICE's fast loader. */
export function fillTree(pool: PagePool, root: number, values: Int32Array): void {
  let nodes = 0;

  const fill = (words: Int32Array, shape: Shape, height: number, start: number, size: number): void => {
    nodes++;
    if (height === 1) {
      words[shape.count] = size;
      for (let i = 0; i < size; i++) {
        words[shape.keys + i] = i + 1;
        words[shape.values + i] = values[start + i];
      }
      return;
    }
    const children = Math.ceil((size + 1) / FANOUT ** (height - 1));
    const below = size - (children - 1);
    const share = (j: number): number => Math.floor(below / children) + (j < below % children ? 1 : 0);
    words[shape.count] = children - 1;
    for (let j = 0, rank = 0; j < children; j++) {
      words[shape.children + j] = pool.allocate(INT);
      rank += share(j) + 1;
      if (j === children - 1) break;
      words[shape.keys + j] = rank;
      words[shape.values + j] = values[start + rank - 1];
    }
    for (let j = 0, first = start; j < children; first += share(j++) + 1) {
      const child = pool.edit(INT, words[shape.children + j]);
      if (height === 2) child.set(words);
      else child.fill(0);
      fill(child, NON_ROOT, height - 1, first, share(j));
    }
  };

  const words = pool.edit(INT, root);
  words[SIZE] = values.length;
  words[DEPTH] = depthFor(values.length);
  // Leaves start as copies of their parent, so a root that has leaves must be complete before they are made.
  if (words[DEPTH] === 2) words[NODE_COUNT] = 1 + Math.ceil((values.length + 1) / FANOUT);
  fill(words, ROOT, words[DEPTH], 0, values.length);
  words[NODE_COUNT] = nodes;
}
