import { Writable } from 'node:stream';

type Done = (error?: Error | null) => void;

/**
 * An object stream that feeds one call of `consume`, in groups. The stream finishes when that call does, and if the
 * stream is destroyed first, the iteration throws, and `onFailure` gets a promise for the end of the call.
 */
export function writableInto<T>(
  consume: (groups: AsyncIterable<T[]>) => Promise<unknown>,
  onFailure: (outcome: Promise<unknown>) => void,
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

  const stream: Writable = new Writable({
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
