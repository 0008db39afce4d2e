// A command's standard input, output and error, and its progress bar.
import { fstatSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { EkError, FileExistsError } from '../errors.js';
import { escapeControls } from './text.js';

type OutputStream = Writable & { isTTY?: boolean; columns?: number; fd?: number };

export interface Streams {
  readonly stdin: AsyncIterable<Uint8Array>;
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
}

/** Work that is over sooner shows no progress. */
const PROGRESS_DELAY_MS = 400;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

function quietly(stream: OutputStream): OutputStream {
  // Failures reach the callback of `write`; without a listener they would also end the process.
  if (stream.listenerCount('error') === 0) stream.on('error', () => {});
  return stream;
}

/** A command's surroundings: data go to standard output, and all else to standard error. */
export class Stdio {
  readonly #streams: Streams;
  #isUnread = false;
  #showsProgress = false;
  #nextDrawing = Date.now() + PROGRESS_DELAY_MS;

  constructor(streams: Streams) {
    this.#streams = streams;
  }

  get stdin(): AsyncIterable<Uint8Array> {
    return this.#streams.stdin;
  }

  get isTerminal(): boolean {
    return this.#streams.stdout.isTTY === true;
  }

  get isRedirectedToFile(): boolean {
    const { fd } = this.#streams.stdout;
    return fd !== undefined && fstatSync(fd).isFile();
  }

  /** The room for a line of output, which only a terminal limits. */
  get width(): number {
    return this.isTerminal ? this.#streams.stdout.columns || 80 : Number.POSITIVE_INFINITY;
  }

  /** Resolves to false once nobody reads the output, as after `| head`. */
  async write(data: string | Uint8Array): Promise<boolean> {
    if (this.#isUnread) return false;
    if (this.isTerminal) this.endProgress();
    const shown = this.isTerminal ? escapeControls(Buffer.from(data).toString()) : data;
    const failure = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
      quietly(this.#streams.stdout).write(shown, resolve),
    );
    if (!failure) return true;
    this.#isUnread = true;
    if (failure.code === 'EPIPE' || failure.code === 'ECONNRESET') return false;
    throw new EkError('SPICE(FILEWRITEFAILED)', `writing failed: ${failure.message}`, { file: 'standard output' });
  }

  async print(text: string): Promise<void> {
    await this.write(`${text}\n`);
  }

  tell(text: string): void {
    this.endProgress();
    quietly(this.#streams.stderr).write(`${escapeControls(text)}\n`);
  }

  fail(error: unknown): void {
    if (!(error instanceof EkError)) this.tell(`ekernel: unexpected failure: ${error}`);
    else this.tell(`ekernel: ${error.message}${error instanceof FileExistsError ? '; --force replaces it' : ''}`);
  }

  /** Goes on to the next file after a failure, and resolves to whether all went well. */
  async forEachFile(files: readonly string[], work: (file: string) => Promise<boolean>): Promise<boolean> {
    let isSound = true;
    for (const file of files) {
      try {
        if (!(await work(file))) isSound = false;
      } catch (error) {
        this.fail(error);
        isSound = false;
      }
    }
    return isSound;
  }

  /** A callback that draws a bar on a terminal, or a count while the total is unknown. */
  progress(label: string): (done: number, total?: number) => void {
    return (done, total) => {
      if (Date.now() < this.#nextDrawing || !this.#streams.stderr.isTTY) return;
      this.#nextDrawing = Date.now() + REDRAW_MS;
      const stderr = quietly(this.#streams.stderr);
      const room = (stderr.columns || 80) - 1;
      const length = Math.max(0, Math.min(40, room - label.length - ' [] 100%'.length));
      const share = total ? Math.min(1, done / total) : 0;
      const bar = `[${'#'.repeat(Math.round(share * length)).padEnd(length, '.')}] ${Math.floor(share * 100)}%`;
      stderr.write(CLEAR_LINE + `${label} ${total ? bar : done.toLocaleString('en')}`.slice(0, room));
      this.#showsProgress = true;
    };
  }

  endProgress(): void {
    if (this.#showsProgress) this.#streams.stderr.write(CLEAR_LINE);
    this.#showsProgress = false;
  }
}
