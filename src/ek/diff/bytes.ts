// Finds the first byte in which two files differ, and says what that byte is.
import { FILE_RECORD_FIELDS } from '../../das/format/file-record.js';
import {
  ARRAY_NAMES,
  type ArrayCode,
  CHAR,
  DOUBLE,
  INT,
  RECORD_BYTES,
  UNITS_PER_RECORD,
} from '../../das/format/records.js';
import type { StoredFile } from '../../das/stored/stored-file.js';
import type { Progress } from '../../io/progress.js';
import { readBytes } from '../../io/source.js';
import { CAPACITY, NUMBER_WIDTH, pageName, pageOfAddress } from '../page/pages.js';
import { isFaultOfFile } from '../verify/findings.js';
import type { PageMap } from '../verify/page-map.js';
import { isRun, isTree } from '../verify/roles.js';
import { surveyEk } from '../verify/survey.js';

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
  return [`file record, ${name}`, field?.[1][1] === 4 ? INT : CHAR];
}

function inArray(type: ArrayCode, address: number, pages: PageMap | undefined): BytePlace {
  if (!pages) return [`${ARRAY_NAMES[type]} address ${address}`, type];
  const page = pageOfAddress(type, address);
  const at = (address - 1) % UNITS_PER_RECORD[type];
  const unit = `${type === CHAR ? 'byte' : 'word'} ${at + 1}`;
  if (page === 0) return [`metadata area, ${unit}`, type];
  const role = pages.roleOf(type, page);
  const hasTrailer = (role?.kind === 'data' || isRun(role)) && at >= CAPACITY[type];
  const trailer = at < CAPACITY[type] + NUMBER_WIDTH[type] ? ' (forward pointer)' : ' (link count)';
  const use = `${role?.label ?? 'unused'}${isTree(role) ? ', node' : ''}`;
  return [`${use} on ${pageName(type, page)}, ${unit}${hasTrailer ? trailer : ''}`, type];
}

async function locate(file: StoredFile, offset: number): Promise<BytePlace> {
  const { header, layout } = file;
  const record = Math.floor(offset / RECORD_BYTES) + 1;
  const within = offset % RECORD_BYTES;
  if (record === 1) return inFileRecord(offset);
  if (offset < header.commentStart) return [`reserved record ${record}, byte ${within + 1}`, CHAR];
  if (record < header.firstDirectory) return [`comment area, byte ${offset - header.commentStart + 1}`, CHAR];
  const place = record - header.firstDirectory;
  const part = [...layout.walk()].findLast((candidate) => candidate.place <= place);
  if (!part || place >= layout.recordCount) return [`dead record ${record}, byte ${within + 1}`, CHAR];
  if (!('type' in part)) return [`directory in record ${record}, word ${(within >> 2) + 1}`, INT];
  const units = UNITS_PER_RECORD[part.type];
  const address = (part.first + place - part.place) * units + Math.floor((within * units) / RECORD_BYTES) + 1;
  const survey = await surveyEk(file).catch((error) => (isFaultOfFile(error) ? undefined : Promise.reject(error)));
  return inArray(part.type, address, survey?.pages);
}

async function unitAt({ source, header }: StoredFile, type: ArrayCode, offset: number): Promise<number> {
  const width = RECORD_BYTES / UNITS_PER_RECORD[type];
  const bytes = new Uint8Array(8);
  const start = offset - (offset % width);
  bytes.set(await readBytes(source, start, Math.min(width, source.size - start)));
  const view = new DataView(bytes.buffer);
  const little = header.byteOrder === 'little';
  return type === INT ? view.getInt32(0, little) : type === DOUBLE ? view.getFloat64(0, little) : bytes[0];
}

/** Says what the byte at `offset` is in the first file, and what each file has there. */
export async function explainByte(a: StoredFile, b: StoredFile, offset: number): Promise<string> {
  const [shorter, longer] = a.source.size < b.source.size ? [a, b] : [b, a];
  if (offset === shorter.source.size) return `${(await locate(longer, offset))[0]}: ${shorter.name} ends before it`;
  const [place, type] = await locate(a, offset);
  if (a.header.byteOrder !== b.header.byteOrder) {
    return `${place}: the files are ${a.header.byteOrder}-endian and ${b.header.byteOrder}-endian`;
  }
  return `${place}: ${await unitAt(a, type, offset)} against ${await unitAt(b, type, offset)}`;
}
