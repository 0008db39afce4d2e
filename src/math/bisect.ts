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

/** Among every `stride`-th of `values`, which ascend, the index of the last that is at most `limit`; negative if none. */
export function lastAtMost(values: readonly number[], limit: number, stride = 1): number {
  return (bisect(values.length / stride, (i) => values[i * stride] <= limit) - 1) * stride;
}
