// Looks up many nearby positions of a tree without a descent for each.
import type { Records } from '../../das/format/records.js';
import { childRef, countBelow, itemsBefore, type NodeRef, openNode, rootRef } from './node.js';

/** Looks up positions of a tree that does not change meanwhile, starting from the last leaf when that is the one. */
export class Finger {
  readonly size: number;
  readonly #records: Records;
  readonly #root: NodeRef;
  readonly #rootWords: Int32Array;
  #leaf: Int32Array;
  /** The leaf holds the positions from `#first` up to `#end`, and position p is its word `p + #shift`. */
  #first = 0;
  #end = 0;
  #shift = 0;

  constructor(records: Records, root: number) {
    this.#records = records;
    this.#root = rootRef(records, root);
    this.#rootWords = openNode(records, this.#root);
    this.#leaf = this.#rootWords;
    this.size = this.#root.size;
  }

  /** The position must be below the size. */
  at(position: number): number {
    if (position >= this.#first && position < this.#end) return this.#leaf[position + this.#shift];
    let node = this.#root;
    let words = this.#rootWords;
    let offset = 0;
    while (node.height > 1) {
      const { shape } = node;
      const count = words[shape.count];
      const j = countBelow(words, shape.keys, count, position - offset + 1);
      if (j < count && words[shape.keys + j] === position - offset + 1) return words[shape.values + j];
      offset += itemsBefore(words, shape, j);
      node = childRef(this.#records, node, words, j);
      words = openNode(this.#records, node);
    }
    this.#leaf = words;
    this.#first = offset;
    this.#end = offset + node.size;
    this.#shift = node.shape.values - offset;
    return words[position + this.#shift];
  }
}
