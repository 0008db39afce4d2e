// A command's standard input, output and error, and its progress bar.
import { fstatSync, writeSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { EkError, FileExistsError } from '../errors.js';
import { errno, fileError } from '../io/node/failures.js';
import { escapeControls, withoutSecrets } from './text.js';
import { UsageError } from './usage-error.js';

type OutputStream = Writable & { isTTY?: boolean; columns?: number; fd?: number };

export interface Streams {
  readonly stdin: AsyncIterable<Uint8Array> & { isTTY?: boolean };
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
}

/** The streams of a line editor. Its prompt is no data, and so goes to standard error. */
export interface Keyboard {
  readonly input: NodeJS.ReadableStream;
  readonly output: Writable;
}

/** A stretch of output, and how a terminal sets it off. */
export type Span = readonly [text: string, style?: keyof typeof STYLES];

const STYLES = { bold: '1', dim: '2', marked: '1;7' };

/** Work that is over sooner shows no progress. */
const PROGRESS_DELAY_MS = 400;
const REDRAW_MS = 100;
/** How a closed pipe or socket shows. Windows has EOF. */
const READER_GONE = ['EPIPE', 'ECONNRESET', 'EOF'];
const CLEAR_LINE = '\r\x1b[K';

function quietly(stream: OutputStream): OutputStream {
  // Failures reach the callback of `write`; without a listener they would also end the process.
  if (stream.listenerCount('error') === 0) stream.on('error', () => {});
  return stream;
}

/** Node's own stream drops the rest of a short write to a file, which is how a full disk first shows. */
function writeFully(fd: number, data: string | Uint8Array): void {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length; ) {
    const written = writeSync(fd, bytes, done);
    if (written === 0) throw new Error('the disk takes no more bytes');
    done += written;
  }
}

/** A command's surroundings: data go to standard output, and all else to standard error. */
export class Stdio {
  readonly #streams: Streams;
  #isUnread = false;
  #failure: EkError | undefined;
  #showsProgress = false;
  #ticker: NodeJS.Timeout | undefined;
  #nextDrawing = Date.now() + PROGRESS_DELAY_MS;

  constructor(streams: Streams) {
    this.#streams = streams;
  }

  get stdin(): AsyncIterable<Uint8Array> {
    return this.#streams.stdin;
  }

  /** The terminal at which someone types, if there is one. */
  get keyboard(): Keyboard | undefined {
    const { stdin, stderr } = this.#streams;
    return stdin.isTTY && stderr.isTTY ? { input: stdin as NodeJS.ReadableStream, output: stderr } : undefined;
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

  /** Whether nobody reads the output any more. */
  get isUnread(): boolean {
    return this.#isUnread;
  }

  /** Whether standard output has failed, so that there is no point in going on. */
  get hasFailed(): boolean {
    return this.#failure !== undefined;
  }

  /** Resolves to false once nobody reads the output, as after `| head`. Any other failure is thrown. */
  async write(data: string | Uint8Array): Promise<boolean> {
    if (!this.isTerminal) return this.#send(data);
    this.endProgress();
    return this.#send(escapeControls(Buffer.from(data).toString()));
  }

  /** Like `write`, for a terminal. The styles are the only escape sequences that get through. */
  writeStyled(spans: readonly Span[]): Promise<boolean> {
    const styled = ([text, style]: Span): string =>
      style && process.env.TERM !== 'dumb'
        ? `\x1b[${STYLES[style]}m${escapeControls(text)}\x1b[m`
        : escapeControls(text);
    this.endProgress();
    return this.#send(spans.map(styled).join(''));
  }

  async #send(data: string | Uint8Array): Promise<boolean> {
    if (this.#failure) throw this.#failure;
    if (this.#isUnread) return false;
    const { stdout } = this.#streams;
    try {
      if (this.#isStream)
        await new Promise<void>((resolve, reject) =>
          quietly(stdout).write(data, (error) => (error ? reject(error) : resolve())),
        );
      else writeFully(stdout.fd as number, data);
      return true;
    } catch (cause) {
      this.#isUnread = READER_GONE.includes(errno(cause) ?? '');
      if (this.#isUnread) return false;
      this.#failure = fileError('SPICE(FILEWRITEFAILED)', 'standard output', 'writing failed', cause);
      throw this.#failure;
    }
  }

  /** Node makes a `Socket` of a terminal, pipe or socket, and that writes all or reports a failure. */
  get #isStream(): boolean {
    const { stdout } = this.#streams;
    return stdout.fd === undefined || 'remoteAddress' in stdout;
  }

  async print(text: string): Promise<void> {
    await this.write(`${text}\n`);
  }

  tell(text: string): void {
    this.endProgress();
    quietly(this.#streams.stderr).write(`${escapeControls(withoutSecrets(text))}\n`);
  }

  note(text: string): void {
    this.tell(`Note: ${text}`);
  }

  fail(error: unknown, place?: string): void {
    const isKnown = error instanceof EkError || error instanceof UsageError;
    const hint = error instanceof FileExistsError ? '; --force replaces it' : '';
    this.tell(
      `ekernel: ${place ? `${place}: ` : ''}${isKnown ? error.message + hint : `unexpected failure: ${error}`}`,
    );
  }

  /** Goes on to the next file after a failure, and resolves to whether all went well. */
  async forEachFile(files: readonly string[], work: (file: string) => Promise<boolean>): Promise<boolean> {
    let isSound = true;
    for (const file of files) {
      try {
        if (!(await work(file))) isSound = false;
      } catch (error) {
        if (this.hasFailed) throw error;
        this.fail(error);
        isSound = false;
      }
    }
    return isSound;
  }

  /** A callback that draws a bar on a terminal, or a count while the total is unknown. */
  progress(label: string): (done: number, total?: number) => void {
    return (done, total) => {
      clearInterval(this.#ticker);
      this.#draw((room) => {
        if (!total) return `${label} ${done.toLocaleString('en')}`;
        const length = Math.max(0, Math.min(40, room - label.length - ' [] 100%'.length));
        const share = Math.min(1, done / total);
        return `${label} [${'#'.repeat(Math.round(share * length)).padEnd(length, '.')}] ${Math.floor(share * 100)}%`;
      });
    };
  }

  /** Counts the seconds of work that reports no progress, such as a sort, until anything else is shown. */
  showWaiting(label: string): void {
    const start = Date.now();
    clearInterval(this.#ticker);
    const draw = (): void => this.#draw(() => `${label} ${Math.floor((Date.now() - start) / 1000)} s`);
    this.#ticker = setInterval(draw, 2 * REDRAW_MS).unref();
  }

  /** Starts a job that, like a command, shows no progress if it is brief. */
  beginJob(): void {
    this.#nextDrawing = Date.now() + PROGRESS_DELAY_MS;
  }

  endProgress(): void {
    clearInterval(this.#ticker);
    if (this.#showsProgress) this.#streams.stderr.write(CLEAR_LINE);
    this.#showsProgress = false;
  }

  #draw(line: (room: number) => string): void {
    if (Date.now() < this.#nextDrawing || !this.#streams.stderr.isTTY) return;
    this.#nextDrawing = Date.now() + REDRAW_MS;
    const stderr = quietly(this.#streams.stderr);
    const room = (stderr.columns || 80) - 1;
    stderr.write(CLEAR_LINE + line(room).slice(0, room));
    this.#showsProgress = true;
  }
}
