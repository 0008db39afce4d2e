// The statements typed in earlier shells, kept in a file.
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { errno, fileError } from '../../io/node/failures.js';
import { oneLine, withoutSecrets } from '../text.js';

export const HISTORY_SIZE = 1000;
const PRIVATE = { mode: 0o600 };

export class History {
  /** The newest comes first, as the line editor has them. */
  readonly entries: string[] = [];
  /** Empty if no history is kept. */
  #path = process.env.EKERNEL_HISTORY ?? join(homedir(), '.ekernel_history');
  readonly #onNote: (note: string) => void;

  constructor(onNote: (note: string) => void) {
    this.#onNote = onNote;
    this.#useFile((path) => {
      const lines = readFileSync(path, 'utf8').split(/\r?\n/).filter(Boolean);
      const kept = lines.slice(-HISTORY_SIZE);
      this.entries.push(...kept.map(oneLine).reverse());
      if (lines.length > 2 * HISTORY_SIZE) writeFileSync(path, `${kept.join('\n')}\n`, PRIVATE);
    }, 'ENOENT');
  }

  /** A statement of several lines comes back as one. Each is saved at once, so that shells side by side lose nothing. */
  add(statement: string): void {
    const entry = statement.replace(/\s*\n\s*|\t/g, ' ');
    if (entry === this.entries[0]) return;
    this.entries.unshift(entry);
    this.entries.splice(HISTORY_SIZE);
    this.#useFile((path) => appendFileSync(path, `${withoutSecrets(entry)}\n`, PRIVATE));
  }

  #useFile(use: (path: string) => void, harmless?: string): void {
    try {
      if (this.#path !== '') use(this.#path);
    } catch (cause) {
      if (harmless !== undefined && errno(cause) === harmless) return;
      this.#onNote(fileError('SPICE(FILEWRITEFAILED)', this.#path, 'the history is not kept', cause).message);
      this.#path = '';
    }
  }
}
