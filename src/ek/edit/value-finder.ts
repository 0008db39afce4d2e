// Finds where a value is in a tree whose values do not ascend, without reading the whole tree each time.

import type { Records } from '../../das/format/records.js';
import { bisect } from '../../math/bisect.js';
import { sequence } from '../../math/sequence.js';
import { KeySorter } from '../column/key-sorter.js';
import { Finger } from '../tree/finger.js';
import { guessPosition, positionOf } from '../tree/lookup.js';
import { countBelow } from '../tree/node.js';

/** Labelling a tree costs about as much as this many plain searches. */
const PLAIN_SEARCHES = 16;

/**
 * Gives each value a label that ascends along the tree, at first its position, so that bisection finds it however the
 * positions shift. Labels are only hints: a value that they do not lead to is searched for the plain way.
 */
export class ValueFinder {
  readonly #records: Records;
  readonly #root: number;
  #searches = 0;
  /** The values at the time of labelling, in ascending order, with their labels as items. */
  #first: KeySorter | undefined;
  /** The labels of the values inserted since. */
  readonly #later = new Map<number, number>();
  /** Steps along equal labels that may be taken before labelling anew is the cheaper way. */
  #stepsLeft = 0;

  constructor(records: Records, root: number) {
    this.#records = records;
    this.#root = root;
  }

  /** -1 if the tree lacks the value. */
  find(value: number): number {
    const found = this.#first ? this.#findByLabel(value) : guessPosition(this.#records, this.#root, value);
    if (found >= 0) return found;
    if (this.#first || ++this.#searches > PLAIN_SEARCHES) this.#label();
    return positionOf(this.#records, this.#root, value);
  }

  /** To be called after each insertion. Deletions need no notice. */
  inserted(value: number, position?: number): void {
    if (!this.#first) return;
    const items = new Finger(this.#records, this.#root);
    const at = position ?? items.size - 1;
    const before = at > 0 ? this.#labelOf(items.at(at - 1)) : undefined;
    const after = at + 1 < items.size ? this.#labelOf(items.at(at + 1)) : undefined;
    const low = before ?? (after ?? 0) - 2;
    this.#later.set(value, (low + (after ?? low + 2)) / 2);
  }

  #label(): void {
    const items = new Finger(this.#records, this.#root);
    const sorter = new KeySorter(sequence(0, items.size));
    for (let position = 0; position < items.size; position++) sorter.keys[position] = items.at(position);
    sorter.sort(0, items.size);
    this.#first = sorter;
    this.#later.clear();
    this.#stepsLeft = items.size;
  }

  #labelOf(value: number): number {
    const { keys, items } = this.#first as KeySorter;
    return this.#later.get(value) ?? items[countBelow(keys, 0, keys.length, value)];
  }

  #findByLabel(value: number): number {
    const items = new Finger(this.#records, this.#root);
    const label = this.#labelOf(value);
    // Many insertions at one place use up the room between two labels, and then share one.
    for (let at = bisect(items.size, (i) => this.#labelOf(items.at(i)) < label); at < items.size; at++) {
      if (items.at(at) === value) return at;
      if (--this.#stepsLeft < 0) break;
    }
    return -1;
  }
}
