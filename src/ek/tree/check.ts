// Checks of a tree that go further than a lookup does.

import { INT, type Records } from '../../das/format/records.js';
import {
  childRefs,
  MIN_ENTRIES,
  NODE_COUNT,
  type NodeRef,
  nodeFault,
  openNode,
  ROOT,
  rootRef,
  VERSION,
} from './node.js';

/** Checks a node, and returns its children. Spare slots may hold anything. */
export function checkNode(records: Records, node: NodeRef): NodeRef[] {
  const words = openNode(records, node);
  const { shape, page } = node;
  const count = words[shape.count];
  if (shape !== ROOT && count < MIN_ENTRIES) throw nodeFault(records, page, `has only ${count} entries`);
  if (node.height > 1) return childRefs(records, node, words);
  for (let i = 0; i < count; i++) if (words[shape.keys + i] !== i + 1) throw nodeFault(records, page, 'has wrong keys');
  return [];
}

/** Checks the words of a root that no lookup reads, given the number of nodes that its tree has. */
export function checkRoot(records: Records, root: number, nodes: number): void {
  const { [VERSION]: version, [NODE_COUNT]: counted } = records.get(INT, root);
  if (version !== 1) throw nodeFault(records, root, `has the unknown version ${version}`);
  if (counted !== nodes) throw nodeFault(records, root, `counts ${counted} nodes, but its tree has ${nodes}`);
}

/** The pages of all nodes but the root. Only the root and the interior nodes are read, and checked. */
export function nodePages(records: Records, root: number): number[] {
  const pages: number[] = [];
  const nodes = [rootRef(records, root)];
  for (const node of nodes) {
    for (const child of checkNode(records, node)) {
      pages.push(child.page);
      if (child.height > 1) nodes.push(child);
    }
    // Nodes that share their children could otherwise multiply without end.
    if (pages.length > records.recordCount(INT))
      throw nodeFault(records, root, 'has more nodes than the file has pages');
  }
  checkRoot(records, root, pages.length + 1);
  return pages;
}
