// Compresses in Snappy's raw format: the length, and then literal bytes and copies of earlier ones in turn.
// It is here because hyparquet-writer's compressor took most of an export's time, and made new memory for each page.
import type { ByteBuffer } from '../byte-buffer.js';

/** The two low bits of an element's first byte. */
const LITERAL = 0;
const NEAR_COPY = 1;
const FAR_COPY = 2;

const MIN_COPY = 4;
const MAX_NEAR_COPY = 11;
const MAX_COPY = 64;
const MAX_NEAR_DISTANCE = 2047;
const MAX_DISTANCE = 65_535;
/** A longer literal has its length in bytes of its own. */
const MAX_SHORT_LITERAL = 60;
const HASH_BITS = 14;

function putLiteral(source: DataView, from: number, to: number, target: DataView, start: number): number {
  const count = to - from;
  let at = start;
  if (count === 0) return at;
  if (count <= MAX_SHORT_LITERAL) {
    target.setUint8(at++, ((count - 1) << 2) | LITERAL);
  } else {
    const lengthBytes = (39 - Math.clz32(count - 1)) >> 3;
    target.setUint8(at, ((MAX_SHORT_LITERAL - 1 + lengthBytes) << 2) | LITERAL);
    target.setUint32(at + 1, count - 1, true);
    at += 1 + lengthBytes;
  }
  // Whole words are copied, and the next element overwrites any excess.
  for (let i = 0; i < count; i += 4) target.setInt32(at + i, source.getInt32(from + i, true), true);
  return at + count;
}

function putCopy(distance: number, count: number, target: DataView, start: number): number {
  if (count <= MAX_NEAR_COPY && distance <= MAX_NEAR_DISTANCE) {
    target.setUint16(
      start,
      (((distance >> 8) << 5) | ((count - MIN_COPY) << 2) | NEAR_COPY) + ((distance & 0xff) << 8),
      true,
    );
    return start + 2;
  }
  let at = start;
  for (let left = count; left > 0; left -= MAX_COPY, at += 3) {
    target.setInt32(at, (distance << 8) | ((Math.min(left, MAX_COPY) - 1) << 2) | FAR_COPY, true);
  }
  return at;
}

/** How many bytes at `at` repeat those at `earlier`, given that the first four do. */
function matchLength(source: DataView, earlier: number, at: number, end: number): number {
  let count = MIN_COPY;
  for (; at + count < end; count += 4) {
    const difference = source.getInt32(earlier + count, true) ^ source.getInt32(at + count, true);
    if (difference !== 0) {
      count += (31 - Math.clz32(difference & -difference)) >> 3;
      break;
    }
  }
  return Math.min(count, end - at);
}

function putElements(source: DataView, end: number, target: DataView, start: number, lastSeen: Int32Array): number {
  let written = start;
  let pending = 0;
  for (let at = 1; at + MIN_COPY <= end; ) {
    const word = source.getInt32(at, true);
    const slot = Math.imul(word, 0x9e3779b1) >>> (32 - HASH_BITS);
    const earlier = lastSeen[slot];
    lastSeen[slot] = at;
    if (at - earlier > MAX_DISTANCE || source.getInt32(earlier, true) !== word) {
      // The longer nothing has matched, the larger the steps, so bytes that do not compress cost little.
      at += 1 + ((at - pending) >> 5);
      continue;
    }
    const count = matchLength(source, earlier, at, end);
    written = putCopy(at - earlier, count, target, putLiteral(source, pending, at, target, written));
    at += count;
    pending = at;
  }
  return putLiteral(source, pending, end, target, written);
}

/** Replaces the contents of `output`. */
export function snappy(input: ByteBuffer, output: ByteBuffer): void {
  output.length = 0;
  let rest = input.length;
  for (; rest >= 0x80; rest >>>= 7) output.addByte(0x80 | (rest & 0x7f));
  output.addByte(rest);
  // Words are read and written past the ends. At worst, a literal's header adds a sixtieth to it.
  input.reserve(4);
  output.reserve(input.length + (input.length >> 4) + 16);
  output.length = putElements(input.view, input.length, output.view, output.length, new Int32Array(2 ** HASH_BITS));
}
