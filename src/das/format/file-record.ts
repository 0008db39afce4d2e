// Reads and makes the first record of a DAS file.

import { damaged, EkError } from '../../errors.js';
import type { OpenSource } from '../../io/byte-source.js';
import { readBytes } from '../../io/source.js';
import { decodeField, decodeLatin1, encodeField, encodeLatin1 } from '../../io/text.js';
import type { ByteOrder } from './byte-order.js';
import { FIRST_TYPE } from './directory.js';
import { checkIdentity, FTP_BYTES, ftpString } from './identify.js';
import { ARRAYS, RECORD_BYTES } from './records.js';

/** Offset and length of each field of the first record. */
export const FILE_RECORD_FIELDS = {
  idWord: [0, 8],
  internalName: [8, 60],
  reservedRecords: [68, 4],
  reservedChars: [72, 4],
  commentRecords: [76, 4],
  commentChars: [80, 4],
  binaryFormat: [84, 8],
  ftpString: [699, 28],
} as const;

type FileRecordField = keyof typeof FILE_RECORD_FIELDS;

const COUNTS = ['reservedRecords', 'reservedChars', 'commentRecords', 'commentChars'] as const;
export type Counts = Record<(typeof COUNTS)[number], number>;

const FORMAT_IDS: Record<ByteOrder, string> = { little: 'LTL-IEEE', big: 'BIG-IEEE' };
const ORDERS: readonly ByteOrder[] = ['little', 'big'];

/** The first record of a DAS file (SPICE: DASRFR). It keeps its bytes, so that an edit leaves old headers alone. */
export class FileRecord {
  readonly bytes: Uint8Array;
  readonly byteOrder: ByteOrder;
  readonly counts: Readonly<Counts>;

  private constructor(bytes: Uint8Array, byteOrder: ByteOrder) {
    this.bytes = bytes;
    this.byteOrder = byteOrder;
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    const count = (name: FileRecordField): number => view.getInt32(FILE_RECORD_FIELDS[name][0], byteOrder === 'little');
    this.counts = Object.fromEntries(COUNTS.map((name) => [name, count(name)])) as Counts;
  }

  static create(idWord: string | Uint8Array, internalName: string | Uint8Array, order: ByteOrder): FileRecord {
    const record = new FileRecord(new Uint8Array(RECORD_BYTES), order);
    record.#setText('idWord', idWord);
    record.#setText('internalName', internalName);
    return record.inOrder(order);
  }

  static async read(source: OpenSource): Promise<FileRecord> {
    const bytes = await readBytes(source, 0, Math.min(source.size, RECORD_BYTES));
    checkIdentity(source.name, bytes);
    const readings = ORDERS.map((order) => new FileRecord(bytes, order));
    const format = decodeLatin1(readings[0].field('binaryFormat'));
    const declared = readings.find((reading) => FORMAT_IDS[reading.byteOrder] === format);
    if (declared) {
      if (declared.#hasSoundCounts()) return declared;
      throw damaged(source.name, 'the file record has impossible counts of reserved or comment records');
    }
    if (format.startsWith('VAX-')) {
      throw new EkError('SPICE(UNSUPPORTEDBFF)', `this is a VAX file (${format}); only IEEE is read`, {
        file: source.name,
      });
    }
    if (ftpString(bytes) !== undefined && format !== '\0'.repeat(8)) {
      throw new EkError('SPICE(UNKNOWNBFF)', `unknown binary format ${JSON.stringify(format)}`, { file: source.name });
    }
    for (const reading of readings) if (await reading.#fits(source)) return reading;
    const message = 'the file is cut short or damaged: it makes sense in neither byte order';
    throw new EkError('SPICE(DASFILEREADFAILED)', message, { file: source.name });
  }

  get idWord(): string {
    return decodeField(this.field('idWord'));
  }

  get internalName(): string {
    return decodeField(this.field('internalName'));
  }

  /** Counted from 1, as directories count. */
  get firstDirectory(): number {
    return this.counts.reservedRecords + this.counts.commentRecords + 2;
  }

  /** The byte at which the comment area starts. */
  get commentStart(): number {
    return (this.counts.reservedRecords + 1) * RECORD_BYTES;
  }

  field(name: FileRecordField): Uint8Array {
    const [offset, length] = FILE_RECORD_FIELDS[name];
    return this.bytes.subarray(offset, offset + length);
  }

  withCounts(counts: Partial<Counts>, order: ByteOrder = this.byteOrder): FileRecord {
    const bytes = this.bytes.slice();
    const view = new DataView(bytes.buffer);
    for (const name of COUNTS) {
      view.setInt32(FILE_RECORD_FIELDS[name][0], counts[name] ?? this.counts[name], order === 'little');
    }
    return new FileRecord(bytes, order);
  }

  /** The same record in a byte order that it declares, since CSPICE otherwise assumes its own. */
  inOrder(order: ByteOrder): FileRecord {
    const record = this.withCounts({}, order);
    record.#setText('binaryFormat', FORMAT_IDS[order]);
    if (ftpString(record.bytes) === undefined) {
      record.field('ftpString').set(encodeLatin1(`FTPSTR${FTP_BYTES}ENDFTP`));
    }
    return record;
  }

  #setText(name: FileRecordField, text: string | Uint8Array): void {
    this.field(name).set(encodeField(text, FILE_RECORD_FIELDS[name][1]));
  }

  #hasSoundCounts(): boolean {
    const { counts } = this;
    return COUNTS.every((name) => counts[name] >= 0) && counts.commentChars <= counts.commentRecords * RECORD_BYTES;
  }

  /** Whether this byte order leads to something like a directory. Old files do not declare theirs. */
  async #fits(source: OpenSource): Promise<boolean> {
    if (!this.#hasSoundCounts() || this.firstDirectory * RECORD_BYTES > source.size) return false;
    const word = Int32Array.BYTES_PER_ELEMENT;
    const firstType = await readBytes(source, (this.firstDirectory - 1) * RECORD_BYTES + FIRST_TYPE * word, word);
    return new DataView(firstType.buffer).getUint32(0, this.byteOrder === 'little') <= ARRAYS.length;
  }
}
