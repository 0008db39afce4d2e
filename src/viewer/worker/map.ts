// A file's map, reduced to the squares of a picture, and what `verifyEk` finds in it.
import {
  type ByteReport,
  type Finding,
  type Inspector,
  inspectEk,
  type Region,
  type SpaceUse,
  verifyEk,
} from 'ekernel';
import type { FileSource } from './files.js';

export interface Picture {
  size: number;
  squareBytes: number;
  /** For each square, a region with a fault, or else the one in its middle. */
  squares: Region[];
  space: readonly SpaceUse[];
}

const RECORD_BYTES = 1024;
const MOST_SQUARES = 3200;

/** Making a map reads the whole file, so the last one is kept. */
let last: { file: FileSource; inspector: Inspector; signal?: AbortSignal } | undefined;

export async function picture(file: FileSource, signal: AbortSignal): Promise<Picture> {
  if (last?.file !== file || last.signal?.aborted) {
    last = { file, signal, inspector: await inspectEk(file.input, { name: file.name, signal }) };
  }
  const { size, regions, space } = await last.inspector.map();
  const squareBytes = RECORD_BYTES * Math.max(1, Math.ceil(size / RECORD_BYTES / MOST_SQUARES));
  const squares: Region[] = [];
  for (const region of regions) {
    for (let i = Math.floor(region.offset / squareBytes); i * squareBytes < region.offset + region.length; i++) {
      const isBeforeMiddle = region.offset <= (i + 0.5) * squareBytes;
      if (!squares[i]?.fault && (region.fault || isBeforeMiddle)) squares[i] = region;
    }
  }
  return { size, squareBytes, squares, space };
}

export function byteAt(file: FileSource, offset: number): Promise<ByteReport> {
  if (last?.file !== file) throw new Error('The map has not been made yet.');
  return last.inspector.at(offset);
}

export async function findings({ name, input }: FileSource, signal: AbortSignal): Promise<readonly Finding[]> {
  return (await verifyEk(input, { name, signal })).findings;
}
