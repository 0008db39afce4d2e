/** Among every `stride`-th of `values`, which ascend, the index of the last that is at most `limit`; negative if none. */
export function lastAtMost(values: readonly number[], limit: number, stride = 1): number {
  let low = 0;
  let high = values.length / stride;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle * stride] <= limit) low = middle + 1;
    else high = middle;
  }
  return (low - 1) * stride;
}
