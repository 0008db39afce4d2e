// Binary search.

/** How many of the positions below `count` come before the one sought. `isBefore` must turn false once, and stay so. */
export function bisect(count: number, isBefore: (position: number) => boolean): number {
  let low = 0;
  for (let high = count; low < high; ) {
    const middle = (low + high) >>> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The index of the last of `values`, which ascend, that is at most `limit`; -1 if none. */
export function lastAtMost(values: readonly number[], limit: number): number {
  return bisect(values.length, (i) => values[i] <= limit) - 1;
}
