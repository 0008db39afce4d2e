// Runs the statements that come through a pipe or from a file.
import { decodeText } from '../../io/text.js';
import { runStatement } from './dot-commands.js';
import type { Session } from './session.js';
import { type Statement, StatementReader } from './statements.js';

const LINE_FEED = 10;

/** Each line is handed on as soon as it is whole, so that another program can wait for the answer. */
async function* linesOf(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let parts: Uint8Array[] = [];
  const line = (): string => decodeText(Buffer.concat(parts)).replace(/^\ufeff|\r$/g, '');
  for await (const chunk of chunks) {
    let start = 0;
    for (let end = chunk.indexOf(LINE_FEED); end >= 0; end = chunk.indexOf(LINE_FEED, start)) {
      parts.push(chunk.subarray(start, end));
      yield line();
      parts = [];
      start = end + 1;
    }
    parts.push(chunk.subarray(start));
  }
  yield line();
}

async function* statementsOf(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Statement> {
  const reader = new StatementReader();
  for await (const line of linesOf(chunks)) yield* reader.add(line);
  yield* reader.flush();
}

/** Goes on after a failure, and resolves to whether there was none. */
export async function runScript(session: Session): Promise<boolean> {
  let isSound = true;
  for await (const { text, line } of statementsOf(session.stdio.stdin)) {
    try {
      await runStatement(session, text);
    } catch (error) {
      session.report(error, line);
      isSound = false;
    }
    if (session.hasQuit || session.stdio.isUnread) break;
  }
  return isSound;
}
