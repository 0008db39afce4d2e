// The worker: it runs the engine for the page, so that no query holds up typing or scrolling.
import { describeFile, FileStore } from './files.js';
import { byteAt, findings, picture } from './map.js';
import { Results } from './results.js';
import { Timelines } from './timeline.js';

const store = new FileStore();
const results = new Results(store);
const timelines = new Timelines(store);

/** Each call takes one argument of plain data, and a signal that the page aborts when it has lost interest. */
const calls = {
  open: store.open,
  describe: (file: string, signal: AbortSignal) => describeFile(store, file, signal),
  start: results.start,
  progress: results.progress,
  rows: results.rows,
  row: results.row,
  cancel: results.cancel,
  download: results.download,
  timeline: timelines.draw,
  timeText: timelines.timeText,
  picture: (file: string, signal: AbortSignal) => picture(store.file(file), signal),
  findings: (file: string, signal: AbortSignal) => findings(store.file(file), signal),
  byteAt: ({ file, offset }: { file: string; offset: number }) => byteAt(store.file(file), offset),
};

export type Calls = typeof calls;

/** A request with no name aborts the one with its id. */
export interface CallRequest {
  id: number;
  name?: keyof Calls;
  argument?: unknown;
}

export interface CallAnswer {
  id: number;
  value?: unknown;
  error?: string;
}

const running = new Map<number, AbortController>();

addEventListener('message', async ({ data: { id, name, argument } }: MessageEvent<CallRequest>) => {
  if (!name) return running.get(id)?.abort();
  const controller = new AbortController();
  running.set(id, controller);
  try {
    postMessage({ id, value: await calls[name](argument as never, controller.signal) } satisfies CallAnswer);
  } catch (error) {
    postMessage({ id, error: (error as Error).message } satisfies CallAnswer);
  } finally {
    running.delete(id);
  }
});
