// The items of the transfer format (DASETF), as they stand between apostrophes.
import { type ArrayCode, CHAR, DOUBLE, INT } from '../format/records.js';

export const FIRST_LINE = 'DASETF NAIF DAS ENCODED TRANSFER FILE';
export const LINE_WIDTH = 64;

export interface Section {
  readonly name: string;
  readonly type: ArrayCode;
  readonly blockSize: number;
}

export const COMMENT_SECTION: Section = { name: 'COMMENT', type: CHAR, blockSize: 1024 };
export const DATA_SECTIONS: readonly Section[] = [
  { name: 'CHARACTER', type: CHAR, blockSize: 4096 },
  { name: 'DP', type: DOUBLE, blockSize: 1024 },
  { name: 'INTEGER', type: INT, blockSize: 1024 },
];

export function encodeInteger(value: number): string {
  return value.toString(16).toUpperCase();
}

export function decodeInteger(text: string): number | undefined {
  const value = /^[+-]?[\dA-F]{1,16}$/i.test(text) ? Number.parseInt(text, 16) : Number.NaN;
  return (value | 0) === value ? value | 0 : undefined;
}

/** Shared, since each use ends before the next begins. */
const bits = new DataView(new ArrayBuffer(8));

/** `h^e` stands for 0.h times 16 to the e, exactly. The value must be finite. */
export function encodeDouble(value: number): string {
  if (value === 0) return '0^0';
  bits.setFloat64(0, Math.abs(value));
  const biased = bits.getUint32(0) >>> 20;
  const fraction = (bits.getUint32(0) & 0xfffff) * 2 ** 32 + bits.getUint32(4);
  const exponent = Math.max(biased, 1) - 1075;
  const digits = (BigInt(biased === 0 ? fraction : fraction + 2 ** 52) << BigInt(exponent & 3))
    .toString(16)
    .toUpperCase();
  return `${value < 0 ? '-' : ''}${digits.replace(/0+$/, '')}^${encodeInteger(digits.length + (exponent >> 2))}`;
}

export function decodeDouble(text: string): number | undefined {
  const [, sign, digits, power] = /^([+-]?)([\dA-F]{1,40})\^([+-]?[\dA-F]{1,3})$/i.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const exponent = 4 * (Number.parseInt(power, 16) - digits.length);
  // In two steps, since the whole power of two may be out of range when the result is not.
  const value = Number(BigInt(`0x${digits}`)) * 2 ** (exponent / 2) * 2 ** (exponent / 2);
  return Number.isFinite(value) ? (sign === '-' ? -value : value) : undefined;
}

const ESCAPE = '@'.charCodeAt(0);

const ENCODED_BYTES = Array.from({ length: 256 }, (_, byte) => {
  const letter = String.fromCharCode(byte);
  return /[ -~]/.test(letter) && !"@'".includes(letter) ? letter : `@${encodeInteger(byte).padStart(2, '0')}`;
});

export function encodeCharacters(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) text += ENCODED_BYTES[byte];
  return text;
}

/** Fills `target` from lines that `nextLine` supplies. An escape may be split between two. False for a bad escape. */
export async function decodeCharacters(target: Uint8Array, nextLine: () => string | Promise<string>): Promise<boolean> {
  let text = '';
  let at = 0;
  for (let done = 0; done < target.length; ) {
    const width = text.charCodeAt(at) === ESCAPE ? 3 : 1;
    if (at + width > text.length) {
      text = text.slice(at) + (await nextLine());
      at = 0;
      continue;
    }
    if (width === 3 && !/^[\dA-F]{2}$/i.test(text.slice(at + 1, at + 3))) return false;
    target[done++] = width === 3 ? Number.parseInt(text.slice(at + 1, at + 3), 16) : text.charCodeAt(at);
    at += width;
  }
  return true;
}
