// Reads the transfer format, the text form in which NAIF moves DAS files between machines.

import { describe } from '../../errors.js';
import type { OpenSource } from '../../io/byte-source.js';
import type { Progress } from '../../io/progress.js';
import { closeOnError, readBytes } from '../../io/source.js';
import { decodeLatin1, encodeLatin1 } from '../../io/text.js';
import type { Draft } from '../draft/draft.js';
import type { ByteOrder } from '../format/byte-order.js';
import { FileRecord } from '../format/file-record.js';
import { hasDasIdWord } from '../format/identify.js';
import { CHAR, INT, RECORD_BYTES, recordsFor, type Units } from '../format/records.js';
import {
  COMMENT_SECTION,
  DATA_SECTIONS,
  decodeCharacters,
  decodeDouble,
  decodeInteger,
  type Section,
} from './encoding.js';
import { Lines } from './lines.js';

const MAX_BLOCK = 2 ** 20;
/** Empty comment records take no room in a transfer file, so nothing else bounds their number. */
const MAX_SPARE_COMMENT_RECORDS = 2 ** 16;
/** How much text may come before the first line, as the header of a mail does. */
const MAX_PREAMBLE_BYTES = 2 ** 20;
const START = /^(\xef\xbb\xbf)?[ \t]*DASETF /m;

export async function isTransferFile(source: OpenSource): Promise<boolean> {
  const head = (length: number): Promise<Uint8Array> => readBytes(source, 0, Math.min(source.size, length));
  const first = await head(RECORD_BYTES);
  return !hasDasIdWord(first) && !first.includes(0) && START.test(decodeLatin1(await head(MAX_PREAMBLE_BYTES)));
}

/** Text may follow the data, as the signature of a mail does. More data may not, since they would be lost. */
async function checkEnd(lines: Lines): Promise<void> {
  while (!lines.isFinished) {
    const line = await lines.next();
    if (START.test(line)) throw lines.fault('a second transfer file starts here; put each in a file of its own');
    if (/^((BEGIN|END|TOTAL)_[A-Z]+_BLOCK|'[\dA-F^-]+'$)/.test(line))
      throw lines.fault('there is more after the end of the data');
  }
}

/** All between the outermost apostrophes, so that a name may hold one (D14). */
function unquote(lines: Lines, line: string): string {
  if (line.length >= 2 && line.startsWith("'") && line.endsWith("'")) return line.slice(1, -1);
  throw lines.fault(`expected an item in apostrophes, not ${describe(line)}`);
}

async function readCounts(lines: Lines, howMany: number): Promise<number[]> {
  const counts: number[] = [];
  while (counts.length < howMany) {
    const text = unquote(lines, await lines.next());
    const count = decodeInteger(text);
    if (count === undefined || count < 0) throw lines.fault(`${describe(text)} is not a count`);
    counts.push(count);
  }
  return counts;
}

async function readBlock(lines: Lines, { type }: Section, length: number): Promise<Units> {
  if (type === CHAR) {
    const bytes = new Uint8Array(length);
    if (await decodeCharacters(bytes, async () => unquote(lines, await lines.next()))) return bytes;
    throw lines.fault('an @ is not followed by two hexadecimal digits');
  }
  const numbers = type === INT ? new Int32Array(length) : new Float64Array(length);
  for (let i = 0; i < length; i++) {
    const line = lines.next();
    const text = unquote(lines, typeof line === 'string' ? line : await line);
    const value = type === INT ? decodeInteger(text) : decodeDouble(text);
    if (value === undefined)
      throw lines.fault(`${describe(text)} is not an encoded ${type === INT ? 'integer' : 'double'}`);
    numbers[i] = value;
  }
  return numbers;
}

async function* readSection(lines: Lines, section: Section, total: number): AsyncGenerator<Units> {
  const expect = (line: string, expected: string): void => {
    if (line.replace(/ +/g, ' ') !== expected) throw lines.fault(`expected ${expected}, not ${describe(line)}`);
  };
  let blocks = 0;
  for (let left = total; left > 0; ) {
    const line = await lines.next();
    const stated = Number(/ (\d{1,9})$/.exec(line)?.[1]);
    const length = stated >= 1 && stated <= Math.min(left, MAX_BLOCK) ? stated : Math.min(left, section.blockSize);
    const label = `${section.name}_BLOCK ${++blocks} ${length}`;
    expect(line, `BEGIN_${label}`);
    yield await readBlock(lines, section, length);
    expect(await lines.next(), `END_${label}`);
    left -= length;
  }
  if (total > 0) expect(await lines.next(), `TOTAL_${section.name}_BLOCKS ${blocks} ${total}`);
}

/** Turns a transfer file into a draft that `create` supplies (SPICE: DASTB). */
export async function readTransfer(
  source: OpenSource,
  order: ByteOrder,
  create: (header: FileRecord) => Promise<Draft>,
  progress: Progress,
): Promise<Draft> {
  const lines = new Lines(source, progress);
  while (!START.test(await lines.next()));
  const idWord = encodeLatin1(unquote(lines, await lines.next()));
  if (!hasDasIdWord(idWord)) throw lines.fault('this is not the id word of a DAS file');
  const internalName = encodeLatin1(unquote(lines, await lines.next()));
  const [reservedRecords, reservedChars, stated, commentChars] = await readCounts(lines, 4);
  if (reservedRecords > 0 || reservedChars > 0) throw lines.fault('reserved records cannot be transferred');
  const commentRecords = commentChars === 0 ? 0 : stated;
  const spare = commentRecords - recordsFor(CHAR, commentChars);
  if (commentChars > source.size || spare < 0 || spare > MAX_SPARE_COMMENT_RECORDS) {
    throw lines.fault(`${commentChars} bytes of comments in ${stated} records of ${RECORD_BYTES} are not plausible`);
  }

  const header = FileRecord.create(idWord, internalName, order).withCounts({ commentRecords });
  return closeOnError(await create(header), async (draft) => {
    const comments = new Uint8Array(commentChars);
    let filled = 0;
    for await (const block of readSection(lines, COMMENT_SECTION, commentChars)) {
      comments.set(block, filled);
      filled += block.length;
    }
    draft.addComments(comments);
    const lengths = await readCounts(lines, 3);
    for (const section of DATA_SECTIONS) {
      const { type } = section;
      for await (const block of readSection(lines, section, lengths[type])) {
        const first = draft.lastAddress(type) + 1;
        draft.records.extend(type, block.length);
        draft.records.write(type, first, block);
        await draft.records.drain();
      }
    }
    await checkEnd(lines);
    return draft;
  });
}
