// Walks a tree in order. Unlike a lookup, it notes a faulty node and goes on.
import { INT, type Records, type RecordWindow } from '../../das/format/records.js';
import type { StoredFile } from '../../das/stored/stored-file.js';
import { getPage, pageExists, pageName } from '../page/pages.js';
import { checkNode, checkRoot } from '../tree/check.js';
import { MIN_ENTRIES, NON_ROOT, type NodeRef, nodeFault, ROOT, rootRef, type Shape } from '../tree/node.js';
import { faultOf } from './fields.js';

export interface WalkedNode {
  readonly page: number;
  /** The root is at level 1. */
  readonly level: number;
  readonly isLeaf: boolean;
  /** Its live entries. */
  readonly count: number;
  fault?: string;
}

export interface TreeWalk {
  /** Parents come before their children. Empty if the root does not exist. */
  readonly nodes: readonly WalkedNode[];
  /** The values from position `from` on, with holes where damage hides them. */
  readonly values: readonly (number | undefined)[];
}

export interface WalkOptions {
  /** Subtrees that are known to hold no position from `from` up to `to` are passed over. */
  from?: number;
  to?: number;
  /** Tells whether a page may be a node of this tree. */
  admits?: (page: number) => boolean;
}

/** No sound tree is nearly as deep. */
const MAX_LEVEL = 16;

export function shapeAt(level: number): Shape {
  return level === 1 ? ROOT : NON_ROOT;
}

/** For a node whose count is impossible: how many of its keys ascend. */
function ascendingKeys(words: Int32Array, { keys, capacity }: Shape): number {
  let count = 0;
  while (count < capacity && words[keys + count] > (count === 0 ? 0 : words[keys + count - 1])) count++;
  return count;
}

/** `ref` is what a sound parent says of the node. Children get theirs only from a sound node. */
function examine(records: Records, page: number, level: number, ref: NodeRef | undefined) {
  const words = getPage(records, INT, page);
  const shape = shapeAt(level);
  const stored = words[shape.count];
  let children: NodeRef[] | undefined;
  const fault = faultOf(() => {
    if (level === 1 || ref) children = checkNode(records, ref ?? rootRef(records, page));
    else if (stored < MIN_ENTRIES || stored > shape.capacity) throw nodeFault(records, page, `has ${stored} entries`);
  });
  const count = children || (stored > 0 && stored <= shape.capacity) ? stored : ascendingKeys(words, shape);
  // A leaf's keys are 1 to n, and the first child of any other node holds dozens of items.
  const isLeaf = children ? children.length === 0 : words[shape.keys] <= 1 || words[shape.keys + count - 1] <= count;
  return { words, count, isLeaf, children, fault };
}

export async function walkTree(file: StoredFile, root: number, options: WalkOptions = {}): Promise<TreeWalk> {
  const { from = 0, to = Number.POSITIVE_INFINITY, admits = () => true } = options;
  const nodes: WalkedNode[] = [];
  const values: number[] = [];
  const seen = new Set<number>();
  const top = file.window();
  const canEnter = (page: number): boolean => pageExists(top, INT, page) && !seen.has(page) && admits(page);

  /** `before` counts the tree's items that precede the subtree. Returns the count that includes its own. */
  async function visit(
    window: RecordWindow,
    page: number,
    level: number,
    before: number,
    ref?: NodeRef,
  ): Promise<number> {
    seen.add(page);
    const { words, count, isLeaf, children, fault } = await window.run(() => examine(window, page, level, ref));
    const node: WalkedNode = { page, level, isLeaf, count, fault };
    const shape = shapeAt(level);
    const below = isLeaf ? window : file.window();
    nodes.push(node);
    if (children && !isLeaf && to - from > NON_ROOT.capacity && !below.isImmediate)
      await below.load(
        INT,
        children.map((child) => child.page),
      );
    let position = before;
    for (let j = 0; j <= count; j++) {
      const [child, known] = [words[shape.children + j], children?.[j]];
      if (!isLeaf && position < to && !(known && position + known.size <= from)) {
        if (!canEnter(child) || level === MAX_LEVEL) {
          const why = pageExists(window, INT, child) ? 'has another use' : 'does not exist';
          node.fault ??= nodeFault(window, page, `has child ${j + 1} on ${pageName(INT, child)}, which ${why}`).reason;
        } else {
          const end = await visit(below, child, level + 1, position, known);
          if (!known) position = end;
        }
      }
      position += known?.size ?? 0;
      if (j === count) break;
      if (position >= from && position < to) values[position - from] = words[shape.values + j];
      position++;
    }
    return position;
  }

  if (canEnter(root)) await visit(top, root, 1, 0);
  const isWhole = from === 0 && to === Number.POSITIVE_INFINITY;
  if (isWhole && nodes.length > 0 && !nodes.some(({ fault }) => fault))
    nodes[0].fault = await top.run(() => faultOf(() => checkRoot(top, root, nodes.length)));
  return { nodes, values };
}
