// Converts between text and bytes.

export const BLANK = 32;

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
const encoder = new TextEncoder();

/** One character per byte. TextDecoder's "latin1" is Windows-1252, which would change bytes 128 to 159. */
export function decodeLatin1(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 4096)
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + 4096));
  return text;
}

export function encodeLatin1(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** UTF-8 if the bytes are valid as such, and otherwise Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  const text = utf8.decode(bytes);
  if (!text.includes('\ufffd')) return text;
  const again = encoder.encode(text);
  return again.length === bytes.length && again.every((byte, i) => byte === bytes[i]) ? text : decodeLatin1(bytes);
}

/** The text of bytes that are all ASCII, in which positions therefore stay as they are. */
export function decodeIfAscii(bytes: Uint8Array): string | undefined {
  const text = utf8.decode(bytes);
  return text.length === bytes.length && !text.includes('\ufffd') ? text : undefined;
}

export function encodeText(text: string): Uint8Array {
  return encoder.encode(text);
}

/** Tells whether all of the text fitted. */
export function encodeTextInto(text: string, target: Uint8Array): boolean {
  return encoder.encodeInto(text, target).read === text.length;
}

export function trimBlanks(text: string): string {
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) === BLANK) end--;
  return text.slice(0, end);
}

/** A field of fixed width, without its padding. */
export function decodeField(bytes: Uint8Array): string {
  return trimBlanks(decodeText(bytes));
}

/** Text cut or padded with blanks to a fixed width. */
export function encodeField(text: string | Uint8Array, width: number): Uint8Array {
  const field = new Uint8Array(width).fill(BLANK);
  field.set((typeof text === 'string' ? encodeText(text) : text).subarray(0, width));
  return field;
}
