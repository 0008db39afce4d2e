// Checks every node of a tree.
import { INT, type RecordStore } from '../../das/format/records.js';
import { sequence } from '../../math/sequence.js';
import { checkNode, checkRoot } from '../tree/check.js';
import { valuesAt } from '../tree/lookup.js';
import { rootRef } from '../tree/node.js';
import type { PageMap } from './page-map.js';
import type { TreeRole } from './roles.js';

const NODES_AT_ONCE = 2048;
const VALUES_AT_ONCE = 2 ** 16;

/** Checks every node of a tree and claims its page. Returns the number of items. */
export async function checkTree(store: RecordStore, pages: PageMap, role: TreeRole): Promise<number> {
  const { root } = role;
  const first = store.window();
  const top = await first.run(() => rootRef(first, root));
  const pending = [top];
  let nodes = 0;
  while (pending.length > 0) {
    const group = pending.splice(-NODES_AT_ONCE);
    const window = store.window();
    for (const { page } of group) pages.claim(INT, page, role);
    await window.load(
      INT,
      group.map(({ page }) => page),
    );
    for (const child of await window.run(() => group.flatMap((node) => checkNode(window, node)))) pending.push(child);
    nodes += group.length;
  }
  await first.run(() => checkRoot(first, root, nodes));
  return top.size;
}

/** Checks a tree and returns all its values. */
export async function checkedValues(store: RecordStore, pages: PageMap, role: TreeRole): Promise<Int32Array> {
  const values = new Int32Array(await checkTree(store, pages, role));
  for (let start = 0; start < values.length; start += VALUES_AT_ONCE) {
    const positions = sequence(start, Math.min(VALUES_AT_ONCE, values.length - start));
    values.set(await valuesAt(store.window(), role.root, positions), start);
  }
  return values;
}
