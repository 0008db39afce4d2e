// The shell at a terminal: a line editor with history and completion, in which Ctrl-C stops only the present statement.
import { createInterface, type Interface } from 'node:readline';
import type { Keyboard } from '../stdio.js';
import { complete } from './completion.js';
import { DOT_COMMANDS, runStatement, tableList } from './dot-commands.js';
import { HISTORY_SIZE, History } from './history.js';
import type { Session } from './session.js';
import { StatementReader } from './statements.js';

const PROMPT = 'ek> ';
/** More tables than this are left for `.tables` to list. */
const GREETING_TABLES = 10;

class Prompt {
  readonly #session: Session;
  readonly #editor: Interface;
  readonly #history: History;
  readonly #reader = new StatementReader();
  /** Statements that were pasted or typed ahead. */
  readonly #waiting: string[] = [];
  /** The line editor's own list, which it would fill line by line. */
  #recalled: string[];
  #running: AbortController | undefined;
  #isClosed = false;
  #wake: (() => void) | undefined;

  constructor(session: Session, keyboard: Keyboard) {
    this.#session = session;
    this.#history = new History((note) => session.stdio.note(note));
    this.#recalled = [...this.#history.entries];
    this.#editor = createInterface({
      ...keyboard,
      terminal: true,
      history: this.#recalled,
      historySize: HISTORY_SIZE,
      completer: (before: string) =>
        complete(this.#reader.pending, before, this.#editor.line.slice(before.length), session.kernels),
    });
    this.#editor.on('history', (lines) => {
      this.#recalled = lines;
    });
    this.#editor.on('line', (line) => this.#onLine(line));
    this.#editor.on('SIGINT', () => this.interrupt());
    this.#editor.on('SIGCONT', () => this.#editor.prompt(true));
    this.#editor.on('close', () => {
      this.#isClosed = true;
      this.#wake?.();
    });
  }

  async run(): Promise<void> {
    try {
      while (!this.#session.hasQuit) {
        const text = this.#waiting.shift();
        if (text !== undefined) await this.#runStatement(text);
        else if (this.#isClosed) return this.#session.stdio.tell('');
        else await this.#ask();
      }
    } finally {
      this.#editor.close();
    }
  }

  /** Stops the statement that runs, and drops all that has been typed since. */
  interrupt(): void {
    const wasIdle = !this.#running && this.#editor.line === '' && this.#reader.pending === '';
    this.#waiting.length = 0;
    this.#remember(this.#reader.flush().map(({ text }) => text));
    if (this.#editor.line !== '') {
      this.#editor.write(null, { ctrl: true, name: 'e' });
      this.#editor.write(null, { ctrl: true, name: 'u' });
    }
    if (this.#running) this.#running.abort();
    else this.#session.stdio.tell(wasIdle ? '^C  (.quit or Ctrl-D leaves)' : '^C');
    this.#wake?.();
  }

  #ask(): Promise<void> {
    const { pending, openQuote } = this.#reader;
    this.#editor.setPrompt(pending === '' ? PROMPT : `${openQuote ?? '..'}> `.padStart(PROMPT.length));
    this.#editor.prompt(true);
    return new Promise((resolve) => {
      this.#wake = resolve;
    });
  }

  #onLine(line: string): void {
    // One may look up a column in the middle of a query, or leave after forgetting its semicolon.
    const isAside = !this.#reader.openQuote && Object.hasOwn(DOT_COMMANDS, line.trim().split(/[\s;]/)[0]);
    const statements = isAside ? [line.trim()] : this.#reader.add(line).map(({ text }) => text);
    this.#remember(statements);
    this.#waiting.push(...statements);
    this.#wake?.();
  }

  #remember(statements: readonly string[]): void {
    for (const statement of statements) this.#history.add(statement);
    this.#recalled.splice(0, this.#recalled.length, ...this.#history.entries);
  }

  async #runStatement(text: string): Promise<void> {
    this.#running = new AbortController();
    const { signal } = this.#running;
    try {
      await runStatement(this.#session, text, signal);
    } catch (error) {
      if (signal.aborted && error === signal.reason) this.#session.stdio.tell('Stopped.');
      else this.#session.report(error);
    } finally {
      this.#session.stdio.endProgress();
      this.#running = undefined;
    }
  }
}

/** A failure at the prompt has been seen by whoever typed it, so it does not change the exit code. */
export async function runPrompt(session: Session, keyboard: Keyboard): Promise<boolean> {
  const tables = tableList(session);
  const greeting = 'End a query with a semicolon. Tab completes, .help explains, and .quit leaves.';
  session.stdio.tell([...(tables.length <= GREETING_TABLES ? tables : []), greeting].join('\n'));
  const prompt = new Prompt(session, keyboard);
  const interrupt = (): void => prompt.interrupt();
  process.on('SIGINT', interrupt);
  try {
    await prompt.run();
  } finally {
    process.off('SIGINT', interrupt);
  }
  return true;
}
