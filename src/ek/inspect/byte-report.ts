// Says what one byte of a file is: its structure, its field and the value of that field.

import type { ByteOrder } from '../../das/format/byte-order.js';
import { ARRAY_NAMES, type ArrayCode, CHAR, DOUBLE, INT, RECORD_BYTES } from '../../das/format/records.js';
import type { StoredFile } from '../../das/stored/stored-file.js';
import { describe, EkError } from '../../errors.js';
import type { ByteSource } from '../../io/byte-source.js';
import { readBytes } from '../../io/source.js';
import { decodeText } from '../../io/text.js';
import { pageOfAddress, positionOfAddress } from '../page/pages.js';
import { directoryAt, fileRecordOf } from './das-fields.js';
import { type Field, unitBytes } from './fields.js';
import { type FileMap, ownerOf, type RegionOwner } from './file-map.js';
import { commentBytesOf } from './overview.js';
import { type Identity, identifyOnPage, within } from './page-bytes.js';
import { addressAt, type ClusterPart, type OtherPart, partAt } from './parts.js';

/** What one byte of a file is. */
export interface ByteReport extends RegionOwner {
  readonly offset: number;
  /** As in `segment 0, record pointer of row 3`. */
  readonly structure: string;
  /** As in `entry of ET`. */
  readonly field: string;
  /** The value of the whole field; where the byte is in no field, that of its word, double or byte. */
  readonly value: Field['value'];
  readonly meaning?: string;
  readonly row?: number;
  /** The byte itself. */
  readonly byte: number;
  /** From 1. */
  readonly record: number;
  readonly array?: (typeof ARRAY_NAMES)[number];
  readonly address?: number;
  readonly page?: number;
  /** Which word, double or byte of its record it is in, from 1. */
  readonly unit?: number;
  /** All the fields of the structure, if it has named ones. */
  readonly fields?: readonly Field[];
}

/** The word, double or byte that has the byte at an offset. Bytes beyond the end of the file count as zeros. */
export async function unitAt(source: ByteSource, order: ByteOrder, type: ArrayCode, offset: number): Promise<number> {
  const bytes = new Uint8Array(unitBytes(DOUBLE));
  const start = offset - (offset % unitBytes(type));
  bytes.set(await readBytes(source, start, Math.min(unitBytes(type), source.size - start)));
  const view = new DataView(bytes.buffer);
  const isLittle = order === 'little';
  return type === INT ? view.getInt32(0, isLittle) : type === DOUBLE ? view.getFloat64(0, isLittle) : bytes[0];
}

async function inComments(file: StoredFile, at: number): Promise<Identity> {
  const bytes = await commentBytesOf(file);
  if (at >= bytes.length) return { structure: 'comments', field: 'unused byte' };
  let [line, start] = [1, 0];
  for (let end = bytes.indexOf(0); end >= 0 && end < at; end = bytes.indexOf(0, start))
    [line, start] = [line + 1, end + 1];
  if (bytes[at] === 0) return { structure: 'comments', field: `end of line ${line}` };
  const end = bytes.indexOf(0, at);
  return {
    structure: 'comments',
    field: `line ${line}`,
    value: decodeText(bytes.subarray(start, end < 0 ? undefined : end)),
  };
}

async function outsideArrays(file: StoredFile, { kind, offset: start }: OtherPart, offset: number): Promise<Identity> {
  if (kind === 'file record') return within(await fileRecordOf(file), offset, 'unused byte');
  if (kind === 'directory') return within(await directoryAt(file, start), offset, 'unused word');
  if (kind === 'comments') return inComments(file, offset - start);
  return { structure: kind, field: kind === 'dead records' ? 'leftover' : 'byte' };
}

async function inCluster(map: FileMap, part: ClusterPart, offset: number) {
  const { type } = part;
  const address = addressAt(part, offset);
  const array = ARRAY_NAMES[type];
  const page = map.ek ? pageOfAddress(type, address) : 0;
  const owner = ownerOf(map, type, address);
  const identity: Identity = map.ek
    ? await identifyOnPage({
        file: map.file,
        ...map.ek,
        owner,
        type,
        page,
        at: positionOfAddress(type, address),
        offset,
      })
    : { structure: `${array} array`, field: address > map.file.lastAddress(type) ? 'filler' : `address ${address}` };
  return {
    ...owner,
    ...identity,
    array,
    address,
    ...(page > 0 && { page }),
    unit: positionOfAddress(type, address) + 1,
  };
}

export async function byteReport(map: FileMap, offset: number): Promise<ByteReport> {
  const { file, parts } = map;
  const { source, header } = file;
  const { size } = source;
  if (!Number.isInteger(offset) || offset < 0 || offset >= size) {
    const reason = `there is no byte at offset ${describe(offset)}; the file has ${size} bytes`;
    throw new EkError('SPICE(INDEXOUTOFRANGE)', reason, { file: file.name });
  }
  const part = partAt(parts, offset);
  const type = part.kind === 'cluster' ? part.type : part.kind === 'directory' ? INT : CHAR;
  const { fields, ...found } =
    part.kind === 'cluster'
      ? await inCluster(map, part, offset)
      : { kind: part.kind, ...(await outsideArrays(file, part, offset)) };
  return {
    offset,
    ...found,
    value: found.value ?? (await unitAt(source, header.byteOrder, type, offset)),
    byte: await unitAt(source, header.byteOrder, CHAR, offset),
    record: Math.floor(offset / RECORD_BYTES) + 1,
    ...(fields && { fields }),
  };
}
