// Turns the bytes of a text kernel into lines.
import { EkError } from '../errors.js';

/** The lines of a text file, however an editor saved it. Tabs become spaces, as in SPICE. */
export function decodeLines(bytes: Uint8Array, file: string): string[] {
  if (bytes.length === 0) throw new EkError('SPICE(FILEREADFAILED)', 'the file is empty', { file });
  return decode(bytes)
    .replaceAll('\t', ' ')
    .split(/\r\n?|\n/);
}

function decode(bytes: Uint8Array): string {
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return new TextDecoder('latin1').decode(bytes.subarray(hasMark ? 3 : 0));
  }
}

/** Without a byte-order mark, UTF-16 shows in the zero half of each ASCII character. */
function utf16Order([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return 'utf-16be';
  return undefined;
}
