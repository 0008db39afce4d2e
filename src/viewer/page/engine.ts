// Calls from the page to the worker.
import { useEffect, useState } from 'preact/hooks';
import type { CallAnswer, CallRequest, Calls } from '../worker/main.js';

type Argument<N extends keyof Calls> = Parameters<Calls[N]>[0];
type Result<N extends keyof Calls> = Awaited<ReturnType<Calls[N]>>;

const worker = new Worker('worker.js');
const waiting = new Map<number, (answer: CallAnswer) => void>();
let lastId = 0;

worker.addEventListener('message', ({ data }: MessageEvent<CallAnswer>) => waiting.get(data.id)?.(data));
worker.addEventListener('error', () => {
  for (const [id, settle] of waiting) settle({ id, error: 'The engine has stopped. Reload the page.' });
});

/** After the signal is aborted, the promise never settles: nobody is waiting for it any more. */
export function call<N extends keyof Calls>(name: N, argument: Argument<N>, signal?: AbortSignal): Promise<Result<N>> {
  const id = ++lastId;
  worker.postMessage({ id, name, argument } satisfies CallRequest);
  signal?.addEventListener('abort', () => waiting.delete(id) && worker.postMessage({ id } satisfies CallRequest));
  return new Promise((resolve, reject) =>
    waiting.set(id, ({ value, error }) => {
      waiting.delete(id);
      if (error === undefined) resolve(value as Result<N>);
      else reject(new Error(error));
    }),
  );
}

export interface Outcome<T> {
  /** While a call is under way, this is still the value of the one before. */
  value?: T;
  error?: string;
  isBusy: boolean;
}

/** Makes a call whenever its argument changes, and aborts the one before. */
export function useCall<N extends keyof Calls>(name: N, argument: Argument<N>): Outcome<Result<N>> {
  const key = JSON.stringify(argument);
  const [last, setLast] = useState<{ key?: string; value?: Result<N>; error?: string }>({});
  useEffect(() => {
    const controller = new AbortController();
    call(name, JSON.parse(key), controller.signal).then(
      (value) => setLast({ key, value }),
      ({ message }) => setLast({ key, error: message }),
    );
    return () => controller.abort();
  }, [name, key]);
  const isBusy = last.key !== key;
  return { value: last.value, error: isBusy ? undefined : last.error, isBusy };
}
