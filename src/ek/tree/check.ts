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

/** The pages of all nodes but the root, family by family. No leaf is read, nor the keys of its parent. */
export function nodePages(records: Records, root: number): Int32Array[] {
  const families: Int32Array[] = [];
  const nodes = [rootRef(records, root)];
  let count = 1;
  for (const node of nodes) {
    if (node.height !== 2) nodes.push(...checkNode(records, node));
    if (node.height === 1) continue;
    const words = openNode(records, node);
    const { children, count: countAt } = node.shape;
    families.push(words.slice(children, children + words[countAt] + 1));
    count += words[countAt] + 1;
    // Nodes that share their children could otherwise multiply without end.
    if (count > records.recordCount(INT)) throw nodeFault(records, root, 'has more nodes than the file has pages');
  }
  checkRoot(records, root, count);
  return families;
}
