// Each loop is a function of its own, which the engine optimises once and quickly.

const SHORT = 40;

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

/** Sorts stretches of `items` stably by the parallel `keys`. */
export class KeySorter {
  readonly keys: Int32Array;
  readonly items: Int32Array;
  #spare: Pairs | undefined;
  #counts: Int32Array | undefined;

  constructor(items: Int32Array) {
    this.items = items;
    this.keys = new Int32Array(items.length);
  }

  sort(from: number, to: number): void {
    if (to - from <= SHORT) insertionSort(this.keys, this.items, from, to);
    else if (!isSorted(this.keys, from, to)) this.#radixSort(from, to);
  }

  #radixSort(from: number, to: number): void {
    const { keys, items } = this;
    this.#spare ??= [new Int32Array(keys.length), new Int32Array(keys.length)];
    this.#counts ??= new Int32Array(2048);
    const counts = this.#counts;
    const own: Pairs = [keys.subarray(from, to), items.subarray(from, to)];
    let source = own;
    let target: Pairs = [this.#spare[0].subarray(0, to - from), this.#spare[1].subarray(0, to - from)];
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
