// Gathers the shell's lines into statements: queries that end with a semicolon, and dot commands that end with their line.

export interface Statement {
  readonly text: string;
  /** The line of the input on which it starts, counted from 1. */
  readonly line: number;
}

/** What people type first when they do not know the dot. None of them can start a query. */
const BARE_COMMAND = /^(help|quit|exit)\s*;?\s*$/i;
const COMMENT = /^(--|#)/;

export class StatementReader {
  #text = '';
  #lineCount = 0;
  #firstLine = 0;
  /** The quote of a string that runs on from an earlier line. */
  #quote: string | undefined;

  /** The part of a query that has been read so far. */
  get pending(): string {
    return this.#text;
  }

  get openQuote(): string | undefined {
    return this.#quote;
  }

  /** The statements that this line completes. */
  add(line: string): Statement[] {
    const statements: Statement[] = [];
    this.#lineCount++;
    let rest = line;
    while (true) {
      const start = rest.trim();
      if (!this.#quote && COMMENT.test(start)) return statements;
      if (this.#text === '') {
        if (start === '') return statements;
        const command = start.startsWith('.') ? start : BARE_COMMAND.test(start) ? `.${start}` : undefined;
        if (command) return [...statements, { text: command, line: this.#lineCount }];
        this.#firstLine = this.#lineCount;
        rest = rest.trimStart();
      }
      const end = this.#endOfQuery(rest);
      const isWhole = rest[end] === ';';
      this.#text += rest.slice(0, end) + (isWhole ? ';' : '\n');
      if (!isWhole) return statements;
      statements.push(...this.flush());
      rest = rest.slice(end + 1);
    }
  }

  /** Gives up waiting for a semicolon, and hands over what there is. */
  flush(): Statement[] {
    const text = this.#text.trimEnd();
    this.#text = '';
    this.#quote = undefined;
    return text === '' || text === ';' ? [] : [{ text, line: this.#firstLine }];
  }

  /** The first semicolon or comment outside strings and bracketed names, or else the end of the line. */
  #endOfQuery(line: string): number {
    const name = /\[(?:[^\]]|\]\])*\]/y;
    for (let at = 0; at < line.length; at++) {
      const character = line[at];
      if (this.#quote) {
        // A doubled quote closes the string and opens it again.
        if (character === this.#quote) this.#quote = undefined;
      } else if (character === ';' || line.startsWith('--', at)) {
        return at;
      } else if (character === "'" || character === '"') {
        this.#quote = character;
      } else if (character === '[') {
        name.lastIndex = at;
        if (name.test(line)) at = name.lastIndex - 1;
      }
    }
    return line.length;
  }
}
