// Finds the first byte in which two files differ, and says what that byte is.
import { FILE_RECORD_FIELDS } from '../../das/format/file-record.js';
import { ARRAY_NAMES, type ArrayCode, CHAR, INT, RECORD_BYTES } from '../../das/format/records.js';
import type { StoredFile } from '../../das/stored/stored-file.js';
import type { Progress } from '../../io/progress.js';
import { readBytes } from '../../io/source.js';
import { unitAt } from '../inspect/byte-report.js';
import { faultIn, WORD_BYTES } from '../inspect/fields.js';
import { mapFile } from '../inspect/file-map.js';
import { addressAt, partAt, partsOf } from '../inspect/parts.js';
import { findSegments } from '../inspect/segments.js';
import { CAPACITY, NUMBER_WIDTH, pageName, pageOfAddress, positionOfAddress } from '../page/pages.js';
import { checkArchitecture } from '../segment/catalog.js';
import type { PageMap } from '../verify/page-map.js';
import { isRun, isTree } from '../verify/roles.js';

const CHUNK_BYTES = 2 ** 20;

export async function firstDifferingByte(
  a: StoredFile,
  b: StoredFile,
  progress: Progress,
): Promise<number | undefined> {
  const common = Math.min(a.source.size, b.source.size);
  for (let start = 0; start < common; start += CHUNK_BYTES) {
    const length = Math.min(CHUNK_BYTES, common - start);
    const [ours, theirs] = await Promise.all([a, b].map(({ source }) => readBytes(source, start, length)));
    for (let i = 0; i < length; i++) if (ours[i] !== theirs[i]) return start + i;
    progress.advance(length);
  }
  return a.source.size === b.source.size ? undefined : common;
}

/** A place in a file, and the type of the unit there. Words, bytes and records count from 1, as in the format notes. */
type BytePlace = [description: string, type: ArrayCode];

function inFileRecord(offset: number): BytePlace {
  const fields = Object.entries(FILE_RECORD_FIELDS);
  const field = fields.find(([, [start, length]]) => offset >= start && offset < start + length);
  const name = field?.[0].replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`) ?? 'unused part';
  return [`file record, ${name}`, field?.[1][1] === WORD_BYTES ? INT : CHAR];
}

function inArray(type: ArrayCode, address: number, pages: PageMap | undefined): BytePlace {
  if (!pages) return [`${ARRAY_NAMES[type]} address ${address}`, type];
  const page = pageOfAddress(type, address);
  const at = positionOfAddress(type, address);
  const unit = `${type === CHAR ? 'byte' : 'word'} ${at + 1}`;
  if (page === 0) return [`metadata area, ${unit}`, type];
  const role = pages.roleOf(type, page);
  const hasTrailer = (role?.kind === 'data' || isRun(role)) && at >= CAPACITY[type];
  const trailer = at < CAPACITY[type] + NUMBER_WIDTH[type] ? ' (forward pointer)' : ' (link count)';
  const use = `${role?.label ?? 'unused'}${isTree(role) ? ', node' : ''}`;
  return [`${use} on ${pageName(type, page)}, ${unit}${hasTrailer ? trailer : ''}`, type];
}

/** Gives `undefined` for a file that a reader would not take for an EK. */
async function pagesOf(file: StoredFile): Promise<PageMap | undefined> {
  if (await checkArchitecture(file, file.header).catch(faultIn)) return undefined;
  return (await mapFile({ file, isDas: true }, await findSegments(file), {})).ek?.pages;
}

async function locate(file: StoredFile, offset: number): Promise<BytePlace> {
  const part = partAt(partsOf({ file, isDas: true }), offset);
  const record = Math.floor(offset / RECORD_BYTES) + 1;
  const within = offset % RECORD_BYTES;
  switch (part.kind) {
    case 'cluster':
      return inArray(part.type, addressAt(part, offset), await pagesOf(file));
    case 'file record':
      return inFileRecord(offset);
    case 'comments':
      return [`comment area, byte ${offset - part.offset + 1}`, CHAR];
    case 'directory':
      return [`directory in record ${record}, word ${Math.floor(within / WORD_BYTES) + 1}`, INT];
    default:
      return [`${part.kind === 'reserved records' ? 'reserved' : 'dead'} record ${record}, byte ${within + 1}`, CHAR];
  }
}

/** Says what the byte at `offset` is in the first file, and what each file has there. */
export async function explainByte(a: StoredFile, b: StoredFile, offset: number): Promise<string> {
  const [shorter, longer] = a.source.size < b.source.size ? [a, b] : [b, a];
  if (offset === shorter.source.size) return `${(await locate(longer, offset))[0]}: ${shorter.name} ends before it`;
  const [place, type] = await locate(a, offset);
  if (a.header.byteOrder !== b.header.byteOrder) {
    return `${place}: the files are ${a.header.byteOrder}-endian and ${b.header.byteOrder}-endian`;
  }
  const [ours, theirs] = await Promise.all(
    [a, b].map(({ source }) => unitAt(source, a.header.byteOrder, type, offset)),
  );
  return `${place}: ${ours} against ${theirs}`;
}
