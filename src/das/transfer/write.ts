// Writes the transfer format.

import { EkError } from '../../errors.js';
import type { Sink } from '../../io/output-target.js';
import type { Progress } from '../../io/progress.js';
import { decodeLatin1, encodeLatin1 } from '../../io/text.js';
import { ChunkedSink } from '../draft/chunked-sink.js';
import { readRange } from '../draft/ranges.js';
import type { FileRecord } from '../format/file-record.js';
import { ARRAYS, CHAR, INT, type RecordStore, type Units } from '../format/records.js';
import {
  COMMENT_SECTION,
  DATA_SECTIONS,
  encodeCharacters,
  encodeDouble,
  encodeInteger,
  FIRST_LINE,
  LINE_WIDTH,
  type Section,
} from './encoding.js';

const BLOCKS_AT_ONCE = 64;

function quoted(items: readonly string[]): string {
  return items.map((item) => `'${item}'\n`).join('');
}

function encodeBlock(file: string, { type }: Section, units: Units, firstAddress: number): string {
  if (type === INT) return quoted(Array.from(units, encodeInteger));
  if (type === CHAR) {
    const text = encodeCharacters(units as Uint8Array);
    const line = (_: unknown, i: number): string => text.slice(i * LINE_WIDTH, (i + 1) * LINE_WIDTH).padEnd(LINE_WIDTH);
    return quoted(Array.from({ length: Math.ceil(text.length / LINE_WIDTH) }, line));
  }
  const bad = units.findIndex((value) => !Number.isFinite(value));
  if (bad < 0) return quoted(Array.from(units, encodeDouble));
  const message = `the transfer format cannot hold ${units[bad]}, the double at address ${firstAddress + bad}`;
  throw new EkError('SPICE(INVALIDVALUE)', message, { file });
}

/** Writes a DAS file as text (SPICE: DASBT). Progress is counted in values. */
export async function writeTransfer(
  store: RecordStore,
  header: FileRecord,
  sink: Sink,
  progress: Progress,
): Promise<void> {
  const { reservedRecords, reservedChars, commentRecords, commentChars } = header.counts;
  const names = [header.field('idWord'), header.field('internalName')].map(decodeLatin1);
  if (reservedRecords > 0 || reservedChars > 0 || /[\r\n]/.test(names.join(''))) {
    const message = 'the transfer format cannot hold reserved records, or a line break in the internal name';
    throw new EkError('SPICE(BADDASFILE)', message, { file: store.name });
  }
  const out = new ChunkedSink(sink);
  const write = (text: string): Promise<void> => out.write(encodeLatin1(text));

  async function writeSection(
    section: Section,
    total: number,
    read: (from: number, to: number) => Promise<Units>,
  ): Promise<void> {
    const { name, blockSize } = section;
    for (let start = 0; start < total; start += BLOCKS_AT_ONCE * blockSize) {
      const units = await read(start, Math.min(total, start + BLOCKS_AT_ONCE * blockSize));
      for (let at = 0; at < units.length; at += blockSize) {
        const block = units.subarray(at, at + blockSize);
        const label = `${name}_BLOCK ${(start + at) / blockSize + 1} ${block.length}\n`;
        await write(`BEGIN_${label}${encodeBlock(store.name, section, block, start + at + 1)}END_${label}`);
      }
      progress.advance(units.length);
    }
    if (total > 0) await write(`TOTAL_${name}_BLOCKS ${Math.ceil(total / blockSize)} ${total}\n`);
  }

  const lengths = ARRAYS.map((type) => store.lastAddress(type));
  const comments = await store.commentBytes();
  progress.total += lengths.reduce((sum, length) => sum + length, commentChars);
  await write(`${FIRST_LINE}\n${quoted([...names, ...[0, 0, commentRecords, commentChars].map(encodeInteger)])}`);
  await writeSection(COMMENT_SECTION, commentChars, async (from, to) => comments.subarray(from, to));
  await write(quoted(lengths.map(encodeInteger)));
  for (const section of DATA_SECTIONS) {
    await writeSection(section, lengths[section.type], (from, to) => readRange(store, section.type, from + 1, to));
  }
  await out.finish();
}
