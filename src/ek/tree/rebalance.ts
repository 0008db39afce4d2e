// Repairs of nodes that have one entry too many or too few. Which slots are zeroed and which keep their old words is
// part of the format as CSPICE writes it.
import { INT } from '../../das/records.js';
import type { PagePool } from '../page-pool.js';
import { getPage } from '../pages.js';
import { DEPTH, MIN_ENTRIES, NODE_COUNT, NON_ROOT, ROOT, type Shape } from './node.js';

/** The live slots of a node. A leaf has child slots too, whose junk moves as children would. */
interface Lists {
  keys: number[];
  values: number[];
  children: number[];
}

function load(words: Int32Array, shape: Shape): Lists {
  const count = words[shape.count];
  const lists: Lists = { keys: [], values: [], children: [words[shape.children]] };
  for (let i = 0; i < count; i++) {
    lists.keys.push(words[shape.keys + i]);
    lists.values.push(words[shape.values + i]);
    lists.children.push(words[shape.children + i + 1]);
  }
  return lists;
}

/** Stores `count` entries of the lists from `from` on, with keys lowered by `offset`. */
function store(words: Int32Array, shape: Shape, lists: Lists, from = 0, count = lists.keys.length, offset = 0): void {
  words[shape.count] = count;
  words[shape.children] = lists.children[from];
  for (let i = 0; i < count; i++) {
    words[shape.keys + i] = lists.keys[from + i] - offset;
    words[shape.values + i] = lists.values[from + i];
    words[shape.children + i + 1] = lists.children[from + i + 1];
  }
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
  const lists = load(root, ROOT);
  const children = [pool.allocate(INT), pool.allocate(INT)];
  const [key, value] = [lists.keys[MIN_ENTRIES], lists.values[MIN_ENTRIES]];
  store(pool.wipe(INT, children[0]), NON_ROOT, lists, 0, MIN_ENTRIES);
  store(pool.wipe(INT, children[1]), NON_ROOT, lists, MIN_ENTRIES + 1, MIN_ENTRIES, key);
  store(root, ROOT, { keys: [key], values: [value], children });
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
  readonly #lists: Lists;

  constructor(pool: PagePool, root: Int32Array, parent: Int32Array) {
    this.#pool = pool;
    this.#root = root;
    this.#words = parent;
    this.#shape = parent === root ? ROOT : NON_ROOT;
    this.#lists = load(parent, this.#shape);
  }

  relieveOverflow(j: number): void {
    if (this.#entries(j - 1) < NON_ROOT.capacity) this.#balance(j - 1);
    else if (this.#entries(j + 1) < NON_ROOT.capacity) this.#balance(j);
    else this.#split(Math.min(j, this.#lists.keys.length - 1));
  }

  relieveUnderflow(j: number): void {
    const last = this.#lists.keys.length;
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

  /** NaN, which fails every comparison, where there is no such child. */
  #entries(j: number): number {
    const page = this.#lists.children[j];
    return page === undefined ? Number.NaN : getPage(this.#pool.records, INT, page)[NON_ROOT.count];
  }

  /** Evens out children `j` and `j + 1`; the larger keeps an odd entry. */
  #balance(j: number): void {
    const [left, right] = [this.#entries(j), this.#entries(j + 1)];
    this.#share(j, (left + right + (left > right ? 1 : 0)) >> 1);
  }

  /** Moves entries between children `j` and `j + 1` until the first has `left`. */
  #share(j: number, left: number): void {
    this.#redistribute(j, 2, this.#lists.children.slice(j, j + 2), [left]);
  }

  #split(j: number): void {
    const [left, right] = this.#lists.children.slice(j, j + 2);
    const middle = this.#pool.allocate(INT);
    this.#pool.wipe(INT, middle);
    this.#redistribute(j, 2, [left, middle, right], [MIN_ENTRIES, MIN_ENTRIES]);
    for (const page of [left, right]) zeroSpareSlots(this.#pool.edit(INT, page), NON_ROOT);
    this.#root[NODE_COUNT]++;
  }

  #merge(j: number): void {
    const [left, middle, right] = this.#lists.children.slice(j, j + 3);
    this.#redistribute(j, 3, [left, right], [NON_ROOT.capacity - 1]);
    zeroVacatedSlots(this.#words, this.#shape);
    this.#pool.free(INT, middle);
    this.#root[NODE_COUNT]--;
  }

  #mergeIntoRoot(): void {
    store(this.#root, ROOT, this.#join(0, 2));
    for (const page of this.#lists.children) this.#pool.free(INT, page);
    this.#root[NODE_COUNT] -= 2;
    this.#root[DEPTH]--;
  }

  #offset(j: number): number {
    return j === 0 ? 0 : this.#lists.keys[j - 1];
  }

  /** Adjacent children and the entries between them as one node, with keys that count as the parent's do. */
  #join(first: number, count: number): Lists {
    const joined: Lists = { keys: [], values: [], children: [] };
    for (let j = first; j < first + count; j++) {
      const child = load(getPage(this.#pool.records, INT, this.#lists.children[j]), NON_ROOT);
      const offset = this.#offset(j);
      if (j > first) {
        joined.keys.push(offset);
        joined.values.push(this.#lists.values[j - 1]);
      }
      for (const key of child.keys) joined.keys.push(key + offset);
      joined.values.push(...child.values);
      joined.children.push(...child.children);
    }
    return joined;
  }

  /** Deals adjacent children out to `targets`, which get `sizes` entries and the last of them the rest. */
  #redistribute(first: number, count: number, targets: number[], sizes: number[]): void {
    const joined = this.#join(first, count);
    const keys: number[] = [];
    const values: number[] = [];
    let from = 0;
    for (const [i, page] of targets.entries()) {
      const size = sizes[i] ?? joined.keys.length - from;
      store(this.#pool.edit(INT, page), NON_ROOT, joined, from, size, keys.at(-1) ?? this.#offset(first));
      from += size + 1;
      if (i === sizes.length) break;
      keys.push(joined.keys[from - 1]);
      values.push(joined.values[from - 1]);
    }
    this.#lists.keys.splice(first, count - 1, ...keys);
    this.#lists.values.splice(first, count - 1, ...values);
    this.#lists.children.splice(first, count, ...targets);
    store(this.#words, this.#shape, this.#lists);
  }
}
