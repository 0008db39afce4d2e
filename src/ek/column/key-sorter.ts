// A stable radix sort of 32-bit keys with their items. Each loop is a function of its own, which V8 optimises quickly.

const SHORT = 40;
/** A longer stretch is first split by its highest digit, so that the rest is done within the processor's cache. */
const LONG = 2 ** 17;
const TOP_BITS = 8;

/** The bits in which some keys differ. */
function varyingBits(keys: Int32Array, from: number, to: number): number {
  let varying = 0;
  for (let i = from + 1; i < to; i++) varying |= keys[i] ^ keys[from];
  return varying;
}

export function isSorted(keys: Int32Array, from: number, to: number): boolean {
  for (let i = from + 1; i < to; i++) if (keys[i] < keys[i - 1]) return false;
  return true;
}

function insertionSort(keys: Int32Array, items: Int32Array, from: number, to: number): void {
  for (let i = from + 1; i < to; i++) {
    const key = keys[i];
    const item = items[i];
    let j = i;
    for (; j > from && keys[j - 1] > key; j--) {
      keys[j] = keys[j - 1];
      items[j] = items[j - 1];
    }
    keys[j] = key;
    items[j] = item;
  }
}

/** Flipping the sign bit makes the digits of negative keys the lower ones. */
function countDigits(keys: Int32Array, shift: number, mask: number, counts: Int32Array): void {
  for (let i = 0; i < keys.length; i++) counts[((keys[i] ^ (1 << 31)) >> shift) & mask]++;
}

function countsToStarts(counts: Int32Array, mask: number): void {
  for (let digit = 0, total = 0; digit <= mask; digit++) {
    const count = counts[digit];
    counts[digit] = total;
    total += count;
  }
}

type Pairs = readonly [keys: Int32Array, items: Int32Array];

function distribute(
  [keys, items]: Pairs,
  [toKeys, toItems]: Pairs,
  shift: number,
  mask: number,
  starts: Int32Array,
): void {
  for (let i = 0; i < keys.length; i++) {
    const at = starts[((keys[i] ^ (1 << 31)) >> shift) & mask]++;
    toKeys[at] = keys[i];
    toItems[at] = items[i];
  }
}

function distributeOne(
  keys: Int32Array,
  values: Int32Array,
  to: Int32Array,
  shift: number,
  mask: number,
  starts: Int32Array,
): void {
  for (let i = 0; i < keys.length; i++) to[starts[((keys[i] ^ (1 << 31)) >> shift) & mask]++] = values[i];
}

/** Sorts stretches of `items` stably by the parallel `keys`. */
export class KeySorter {
  readonly keys: Int32Array;
  readonly items: Int32Array;
  #spare: Int32Array | undefined;
  #counts: Int32Array | undefined;

  constructor(items: Int32Array) {
    this.items = items;
    this.keys = new Int32Array(items.length);
  }

  sort(from: number, to: number): void {
    if (to - from <= SHORT) insertionSort(this.keys, this.items, from, to);
    else if (isSorted(this.keys, from, to)) return;
    else if (to - from > LONG) this.#split(from, to);
    else this.#radixSort(from, to);
  }

  #spareWords(): Int32Array {
    const { length } = this.keys;
    this.#spare ??= new Int32Array(Math.max(length, 2 * Math.min(length, LONG)));
    return this.#spare;
  }

  /** Items and keys move one after the other, which halves the spare memory. */
  #split(from: number, to: number): void {
    const [keys, items] = [this.keys.subarray(from, to), this.items.subarray(from, to)];
    const spare = this.#spareWords().subarray(0, to - from);
    const shift = Math.max(0, 32 - Math.clz32(varyingBits(this.keys, from, to)) - TOP_BITS);
    const mask = (1 << TOP_BITS) - 1;
    const starts = new Int32Array(mask + 2);
    countDigits(keys, shift, mask, starts);
    countsToStarts(starts, mask + 1);
    for (const values of [items, keys]) {
      distributeOne(keys, values, spare, shift, mask, starts.slice());
      values.set(spare);
    }
    for (let digit = 0; digit <= mask; digit++) this.sort(from + starts[digit], from + starts[digit + 1]);
  }

  #radixSort(from: number, to: number): void {
    const { keys, items } = this;
    const spare = this.#spareWords();
    this.#counts ??= new Int32Array(2048);
    const counts = this.#counts;
    const own: Pairs = [keys.subarray(from, to), items.subarray(from, to)];
    let source = own;
    let target: Pairs = [spare.subarray(0, to - from), spare.subarray(to - from, 2 * (to - from))];
    const varying = varyingBits(keys, from, to);
    const bits = to - from < 2048 ? 8 : 11;
    const mask = (1 << bits) - 1;
    for (let shift = 0; shift < 32 && varying >> shift !== 0; shift += bits) {
      while (((varying >> shift) & 1) === 0) shift++;
      const digitMask = mask & (-1 >>> shift);
      countDigits(source[0], shift, digitMask, counts.fill(0, 0, digitMask + 1));
      countsToStarts(counts, digitMask);
      distribute(source, target, shift, digitMask, counts);
      [source, target] = [target, source];
    }
    if (source === own) return;
    own[0].set(source[0]);
    own[1].set(source[1]);
  }
}
