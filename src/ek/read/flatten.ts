/** The items of successive groups. Unlike an async generator, it spends only one settled promise on each. */
export function flatten<T>(groups: AsyncIterator<readonly T[], void>): AsyncIterableIterator<T> {
  let group: readonly T[] = [];
  let at = 0;
  let refilling: Promise<boolean> | undefined;

  async function refill(): Promise<boolean> {
    try {
      const { done, value } = await groups.next();
      group = value ?? [];
      at = 0;
      return !done;
    } finally {
      refilling = undefined;
    }
  }

  const iterator: AsyncIterableIterator<T> = {
    next() {
      if (at < group.length) return Promise.resolve({ done: false, value: group[at++] });
      refilling ??= refill();
      return refilling.then((more) => (more ? iterator.next() : { done: true, value: undefined }));
    },
    async return() {
      await groups.return?.();
      group = [];
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]: () => iterator,
  };
  return iterator;
}
