// Text from a file, a URL, a pipe or standard input.
import { createReadStream, promises as fs } from 'node:fs';
import { openText, type TextInput } from '../interchange/import/text-source.js';
import { decodeText } from '../io/text.js';
import type { Stdio } from './stdio.js';

/** The library reads files by position, so what is not a file is handed over as a stream. */
export async function locate(operand: string, stdio: Stdio): Promise<TextInput> {
  const stream = (name: string, open: () => AsyncIterable<Uint8Array | string>): TextInput =>
    Object.assign({ [Symbol.asyncIterator]: () => open()[Symbol.asyncIterator]() }, { name });
  if (operand === '-') return stream('standard input', () => stdio.stdin);
  const stats = await fs.stat(operand).catch(() => undefined);
  return !stats || stats.isFile() || stats.isDirectory() ? operand : stream(operand, () => createReadStream(operand));
}

/** All of a small text, with every line end as a line feed. */
export async function readText(operand: string, stdio: Stdio): Promise<{ name: string; text: string }> {
  const source = await openText(await locate(operand, stdio));
  try {
    let text = '';
    for await (const chunk of source.chunks) text += decodeText(chunk);
    return { name: source.name, text: text.replace(/\r*\n|\r/g, '\n') };
  } finally {
    await source.close();
  }
}
