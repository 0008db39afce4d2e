// Unpacks the pages of a Parquet file.
import { gunzipSync } from 'fflate';
import { decompress } from 'fzstd';
import { type Compressors, snappyUncompress } from 'hyparquet';
import { MAX_RECORD_LENGTH } from '../cells.js';

type Unpack = (packed: Uint8Array, page: Uint8Array) => unknown;

/** An LZ4 block alternates bytes as they are with copies of earlier output. */
function unpackLz4(packed: Uint8Array, page: Uint8Array): void {
  let [at, end] = [0, 0];
  const lengthOf = (nibble: number): number => {
    let length = nibble;
    for (let hasMore = nibble === 15; hasMore; hasMore = packed[at++] === 255) length += packed[at];
    return length;
  };
  while (at < packed.length) {
    const token = packed[at++];
    const literals = lengthOf(token >> 4);
    page.set(packed.subarray(at, at + literals), end);
    [at, end] = [at + literals, end + literals];
    if (at >= packed.length) break;
    const distance = packed[at++] | (packed[at++] << 8);
    const stop = end + lengthOf(token & 15) + 4;
    if (!(distance > 0 && distance <= end && stop <= page.length)) throw new Error('an LZ4 page refers outside itself');
    for (; end < stop; end++) page[end] = page[end - distance];
  }
  if (end !== page.length) throw new Error('an LZ4 page is shorter than it says');
}

/** A page unpacks to no more than its header says, and that to no more than a row of text may have. */
function bounded(unpack: Unpack): (packed: Uint8Array, length: number) => Uint8Array {
  return (packed, length) => {
    if (!(length <= MAX_RECORD_LENGTH)) throw new Error(`a page has more than ${MAX_RECORD_LENGTH} bytes`);
    const page = new Uint8Array(length);
    unpack(packed, page);
    return page;
  };
}

export const CODECS: Compressors = {
  SNAPPY: bounded(snappyUncompress),
  GZIP: bounded((packed, out) => gunzipSync(packed, { out })),
  ZSTD: bounded(decompress),
  LZ4_RAW: bounded(unpackLz4),
};
