// Hands out rows one by one that are made many at a time.
const FINISHED = { done: true, value: undefined } as const;

/**
 * The items of pieces, each of which comes as a series of groups. Unlike an async generator, it spends only one settled
 * promise on an item.
 */
export function flatten<T>(pieces: AsyncIterator<Iterator<readonly T[]>, void>): AsyncIterableIterator<T> {
  let groups: Iterator<readonly T[]> | undefined;
  let group: readonly T[] = [];
  let at = 0;
  let refilling: Promise<boolean> | undefined;

  async function refill(): Promise<boolean> {
    try {
      groups = (await pieces.next()).value ?? undefined;
      return groups !== undefined;
    } finally {
      refilling = undefined;
    }
  }

  function nextGroup(): Promise<IteratorResult<T>> {
    group = groups?.next().value ?? [];
    at = 0;
    if (group.length > 0) return iterator.next();
    refilling ??= refill();
    return refilling.then((more) => (more ? iterator.next() : FINISHED));
  }

  const iterator: AsyncIterableIterator<T> = {
    next: () => (at < group.length ? Promise.resolve({ done: false, value: group[at++] }) : nextGroup()),
    async return() {
      await pieces.return?.();
      groups = undefined;
      group = [];
      return FINISHED;
    },
    [Symbol.asyncIterator]: () => iterator,
  };
  return iterator;
}
