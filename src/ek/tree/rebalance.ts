// Repairs of nodes that have one entry too many or too few. Which slots are zeroed and which keep their old words is
// part of the format as CSPICE writes it. A leaf has child slots too, whose junk moves as children would.
import { INT } from '../../das/format/records.js';
import type { PagePool } from '../page/page-pool.js';
import { getPage } from '../page/pages.js';
import { DEPTH, itemsBefore, MIN_ENTRIES, NODE_COUNT, NON_ROOT, ROOT, type Shape } from './node.js';

/** An imaginary node with room for three real ones, through which entries pass when they are dealt out anew. */
const JOINED: Shape = { count: 0, keys: 1, children: 201, values: 402, end: 602, capacity: 200 };
/** No call leaves anything in it for the next, and none waits, so all trees can share it. */
const joined = new Int32Array(JOINED.end);

/** Adds a node's live slots to the joined node, with its keys raised by `offset`. */
function gather(words: Int32Array, shape: Shape, offset: number): void {
  const start = joined[JOINED.count];
  const count = words[shape.count];
  for (let i = 0; i < count; i++) joined[JOINED.keys + start + i] = words[shape.keys + i] + offset;
  joined.set(words.subarray(shape.values, shape.values + count), JOINED.values + start);
  joined.set(words.subarray(shape.children, shape.children + count + 1), JOINED.children + start);
  joined[JOINED.count] += count;
}

/** Makes `count` entries of the joined node, from `from` on, the live slots of a node. Keys are lowered by `offset`. */
function deal(words: Int32Array, shape: Shape, from: number, count: number, offset: number): void {
  words[shape.count] = count;
  for (let i = 0; i < count; i++) words[shape.keys + i] = joined[JOINED.keys + from + i] - offset;
  words.set(joined.subarray(JOINED.values + from, JOINED.values + from + count), shape.values);
  words.set(joined.subarray(JOINED.children + from, JOINED.children + from + count + 1), shape.children);
}

function copyEntry(source: Int32Array, from: Shape, i: number, target: Int32Array, to: Shape, j: number): void {
  target[to.keys + j] = source[from.keys + i];
  target[to.values + j] = source[from.values + i];
}

/** Moves the entries from `j` on, and the children after them, one slot up or down. */
function shiftEntries(words: Int32Array, shape: Shape, j: number, by: 1 | -1): void {
  const count = words[shape.count];
  for (const start of [shape.keys, shape.values, shape.children + 1])
    words.copyWithin(start + j + by, start + j, start + count);
  words[shape.count] += by;
}

function zeroSpareSlots(words: Int32Array, shape: Shape): void {
  const count = words[shape.count];
  words.fill(0, shape.keys + count, shape.children);
  words.fill(0, shape.children + count + 1, shape.values);
  words.fill(0, shape.values + count, shape.end);
}

/** Zeroes the slots that a node has just stopped using. */
export function zeroVacatedSlots(words: Int32Array, shape: Shape): void {
  const count = words[shape.count];
  words[shape.keys + count] = 0;
  words[shape.values + count] = 0;
  words[shape.children + count + 1] = 0;
}

export function splitRoot(pool: PagePool, root: Int32Array): void {
  const children = [pool.allocate(INT), pool.allocate(INT)];
  joined[JOINED.count] = 0;
  gather(root, ROOT, 0);
  copyEntry(joined, JOINED, MIN_ENTRIES, root, ROOT, 0);
  deal(pool.wipe(INT, children[0]), NON_ROOT, 0, MIN_ENTRIES, 0);
  deal(pool.wipe(INT, children[1]), NON_ROOT, MIN_ENTRIES + 1, MIN_ENTRIES, root[ROOT.keys]);
  root[ROOT.count] = 1;
  root.set(children, ROOT.children);
  zeroSpareSlots(root, ROOT);
  root[NODE_COUNT] += 2;
  root[DEPTH]++;
}

/** A parent and its children, among which entries move. */
export class Family {
  readonly #pool: PagePool;
  readonly #root: Int32Array;
  readonly #words: Int32Array;
  readonly #shape: Shape;

  constructor(pool: PagePool, root: Int32Array, parent: Int32Array) {
    this.#pool = pool;
    this.#root = root;
    this.#words = parent;
    this.#shape = parent === root ? ROOT : NON_ROOT;
  }

  relieveOverflow(j: number): void {
    if (this.#entries(j - 1) < NON_ROOT.capacity) this.#balance(j - 1);
    else if (this.#entries(j + 1) < NON_ROOT.capacity) this.#balance(j);
    else this.#split(Math.min(j, this.#lastChild - 1));
  }

  relieveUnderflow(j: number): void {
    const last = this.#lastChild;
    if (this.#entries(j - 1) > MIN_ENTRIES) {
      this.#balance(j - 1);
    } else if (this.#entries(j + 1) > MIN_ENTRIES) {
      this.#balance(j);
    } else if (last === 1) {
      this.#mergeIntoRoot();
    } else if (j === last && this.#entries(j - 2) > MIN_ENTRIES) {
      this.#share(j - 2, this.#entries(j - 2) - 1);
      this.#balance(j - 1);
    } else if (j === 0 && this.#entries(2) > MIN_ENTRIES) {
      this.#share(1, MIN_ENTRIES + 1);
      this.#balance(0);
    } else {
      this.#merge(Math.max(0, Math.min(j - 1, last - 2)));
    }
  }

  get #lastChild(): number {
    return this.#words[this.#shape.count];
  }

  #page(j: number): number {
    return this.#words[this.#shape.children + j];
  }

  /** NaN, which fails every comparison, where there is no such child. */
  #entries(j: number): number {
    if (j < 0 || j > this.#lastChild) return Number.NaN;
    return getPage(this.#pool.records, INT, this.#page(j))[NON_ROOT.count];
  }

  /** Evens out children `j` and `j + 1`; the larger keeps an odd entry. */
  #balance(j: number): void {
    const left = this.#entries(j);
    const right = this.#entries(j + 1);
    this.#share(j, (left + right + (left > right ? 1 : 0)) >> 1);
  }

  /** Moves entries between children `j` and `j + 1` until the first has `left`. */
  #share(j: number, left: number): void {
    this.#join(j, 2);
    this.#dealOut(j, 2, left);
  }

  #split(j: number): void {
    const middle = this.#pool.allocate(INT);
    this.#pool.wipe(INT, middle);
    this.#join(j, 2);
    shiftEntries(this.#words, this.#shape, j, 1);
    this.#words[this.#shape.children + j + 1] = middle;
    this.#dealOut(j, 3, MIN_ENTRIES);
    for (const outer of [j, j + 2]) zeroSpareSlots(this.#pool.edit(INT, this.#page(outer)), NON_ROOT);
    this.#root[NODE_COUNT]++;
  }

  #merge(j: number): void {
    const middle = this.#page(j + 1);
    this.#join(j, 3);
    shiftEntries(this.#words, this.#shape, j + 1, -1);
    this.#dealOut(j, 2, NON_ROOT.capacity - 1);
    zeroVacatedSlots(this.#words, this.#shape);
    this.#pool.free(INT, middle);
    this.#root[NODE_COUNT]--;
  }

  #mergeIntoRoot(): void {
    const children = [this.#page(0), this.#page(1)];
    this.#join(0, 2);
    deal(this.#root, ROOT, 0, joined[JOINED.count], 0);
    for (const page of children) this.#pool.free(INT, page);
    this.#root[NODE_COUNT] -= 2;
    this.#root[DEPTH]--;
  }

  /** Joins adjacent children and the entries between them, with keys that count as the parent's do. */
  #join(first: number, count: number): void {
    joined[JOINED.count] = 0;
    for (let j = first; j < first + count; j++) {
      if (j > first) copyEntry(this.#words, this.#shape, j - 1, joined, JOINED, joined[JOINED.count]++);
      gather(getPage(this.#pool.records, INT, this.#page(j)), NON_ROOT, itemsBefore(this.#words, this.#shape, j));
    }
  }

  /** Deals the joined node out to `count` children: `size` entries to each, and to the last of them the rest. */
  #dealOut(first: number, count: number, size: number): void {
    for (let j = first, from = 0; j < first + count; j++, from += size + 1) {
      const isLast = j === first + count - 1;
      const child = this.#pool.edit(INT, this.#page(j));
      deal(
        child,
        NON_ROOT,
        from,
        isLast ? joined[JOINED.count] - from : size,
        itemsBefore(this.#words, this.#shape, j),
      );
      if (!isLast) copyEntry(joined, JOINED, from + size, this.#words, this.#shape, j);
    }
  }
}
