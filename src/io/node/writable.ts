// Adapts a function that consumes an async iterable to Node's Writable.

import { Writable, type WritableOptions } from 'node:stream';

type Done = (error?: Error | null) => void;

/** Shows each item to `take` within the call that brings it, before the caller can change it. */
class TakingWritable extends Writable {
  readonly #take: (item: unknown) => void;

  constructor(take: (item: unknown) => void, options: WritableOptions) {
    super(options);
    this.#take = take;
  }

  override write(item: unknown, ...rest: unknown[]): boolean {
    if (item !== null && this.writable) this.#take(item);
    return Reflect.apply(super.write, this, [item, ...rest]);
  }

  override end(item?: unknown, ...rest: unknown[]): this {
    // Node's own `end` does not pass its item through `write`.
    if (item !== undefined && item !== null && typeof item !== 'function' && this.writable) this.#take(item);
    return Reflect.apply(super.end, this, [item, ...rest]);
  }
}

/**
 * An object stream that feeds one call of `consume`, in groups. The stream finishes when that call does, and if the
 * stream is destroyed first, the iteration throws, and `onFailure` gets a promise for the end of the call. `take` sees
 * each item that the stream accepts at once, and must not throw.
 */
export function writableInto<T>(
  consume: (groups: AsyncIterable<T[]>) => Promise<unknown>,
  onFailure: (outcome: Promise<unknown>) => void,
  take: (item: unknown) => void,
): Writable {
  let waiting: { items: T[] | undefined; done: Done } | undefined;
  let failure: Error | undefined;
  let wake: (() => void) | undefined;
  let outcome: Promise<unknown> | undefined;

  async function* groups(): AsyncGenerator<T[]> {
    for (;;) {
      if (!waiting && !failure) await new Promise<void>((resolve) => (wake = resolve));
      if (failure) throw failure;
      if (!waiting?.items) return;
      const { items, done } = waiting;
      waiting = undefined;
      yield items;
      done();
    }
  }

  function offer(items: T[] | undefined, done: Done): void {
    waiting = { items, done };
    wake?.();
    outcome ??= consume(groups()).then(
      () => waiting?.done(),
      (error) => stream.destroy(error),
    );
  }

  const stream: Writable = new TakingWritable(take, {
    objectMode: true,
    highWaterMark: 1024,
    writev: (chunks, done) =>
      offer(
        chunks.map(({ chunk }) => chunk),
        done,
      ),
    final: (done) => offer(undefined, done),
    destroy(error, done) {
      failure = error ?? new Error('the stream was destroyed before its end');
      wake?.();
      if (outcome && !stream.writableFinished) onFailure(outcome);
      void Promise.resolve(outcome).then(() => done(error));
    },
  });
  return stream;
}
