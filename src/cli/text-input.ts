// Text from a file, a URL, a pipe or standard input.
import { createReadStream, promises as fs } from 'node:fs';
import { openText, type TextInput } from '../interchange/import/text-source.js';
import type { Stdio } from './stdio.js';

/** The library reads files by position, so what is not a file is handed over as a stream. */
export async function locate(operand: string, stdio: Stdio): Promise<{ name: string; input: TextInput }> {
  if (operand === '-') return { name: 'standard input', input: stdio.stdin };
  const stats = await fs.stat(operand).catch(() => undefined);
  if (!stats || stats.isFile() || stats.isDirectory()) return { name: operand, input: operand };
  const open = (): AsyncIterator<Uint8Array> => createReadStream(operand)[Symbol.asyncIterator]();
  return { name: operand, input: { [Symbol.asyncIterator]: open } };
}

/** All of a small text, with every line end as a line feed. */
export async function readText(operand: string, stdio: Stdio): Promise<{ name: string; text: string }> {
  const { name, input } = await locate(operand, stdio);
  const source = await openText(input, { name });
  try {
    let text = '';
    for await (const piece of source.pieces) text += piece;
    return { name, text: text.replace(/\r*\n|\r/g, '\n') };
  } finally {
    await source.close();
  }
}
