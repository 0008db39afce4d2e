// Decodes the records of the container: the file record and the directories.
import { reorder } from '../../das/format/byte-order.js';
import { decodeDirectory } from '../../das/format/directory.js';
import { FILE_RECORD_FIELDS } from '../../das/format/file-record.js';
import { ARRAY_NAMES, INT, RECORD_BYTES, viewRecords } from '../../das/format/records.js';
import type { StoredFile } from '../../das/stored/stored-file.js';
import { readBytes } from '../../io/source.js';
import { decodeField } from '../../io/text.js';
import { labelWords, type Structure, WORD_BYTES, type WordLabel } from './fields.js';

const FILE_RECORD_NAMES: Record<keyof typeof FILE_RECORD_FIELDS, string> = {
  idWord: 'id word',
  internalName: 'internal name',
  reservedRecords: 'reserved records',
  reservedChars: 'reserved characters',
  commentRecords: 'comment records',
  commentChars: 'comment characters',
  binaryFormat: 'binary format',
  ftpString: 'FTP string',
};

const noneIfZero = (value: number): string | undefined => (value === 0 ? 'none' : undefined);

const DIRECTORY_LABELS: readonly WordLabel[] = [
  ['previous directory', noneIfZero],
  ['next directory', noneIfZero],
  ...ARRAY_NAMES.flatMap((array): WordLabel[] => [[`first ${array} address`], [`last ${array} address`]]),
  ['type of cluster 1', (code) => ARRAY_NAMES[code - 1]],
];

/** The fields as they are in the file, whatever the header was taken to be. */
export async function fileRecordOf({ source, header }: StoredFile): Promise<Structure> {
  const bytes = await readBytes(source, 0, Math.min(source.size, RECORD_BYTES));
  const view = new DataView(bytes.buffer);
  const fields = Object.entries(FILE_RECORD_FIELDS)
    .filter(([, [offset, length]]) => offset + length <= bytes.length)
    .map(([key, [offset, length]]) => ({
      name: FILE_RECORD_NAMES[key as keyof typeof FILE_RECORD_FIELDS],
      offset,
      length,
      value:
        length === WORD_BYTES
          ? view.getInt32(offset, header.byteOrder === 'little')
          : decodeField(bytes.subarray(offset, offset + length)),
    }));
  return { name: 'file record', offset: 0, fields };
}

export async function directoryAt({ source, header }: StoredFile, offset: number): Promise<Structure> {
  const bytes = await readBytes(source, offset, RECORD_BYTES);
  const clusters = decodeDirectory(bytes.slice(), header.byteOrder)?.clusters ?? [];
  const labels = clusters.map(
    ({ type, records }, i): WordLabel => [
      `cluster ${i + 1}`,
      () => `${records} ${ARRAY_NAMES[type]} record${records === 1 ? '' : 's'}`,
    ],
  );
  reorder(INT, bytes, header.byteOrder);
  const words = viewRecords(INT, bytes.buffer, 0);
  const fields = labelWords([...DIRECTORY_LABELS, ...labels], words, (word) => offset + word * WORD_BYTES);
  return { name: `directory in record ${offset / RECORD_BYTES + 1}`, offset, fields };
}
