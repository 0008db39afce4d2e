// Reads a Parquet file through hyparquet. Nothing else imports this directly, so that it loads only when it is needed.
import { type AsyncBuffer, type FileMetaData, parquetMetadataAsync, parquetScan, parquetSchema } from 'hyparquet';
import { EkError } from '../../../errors.js';
import type { ByteSource } from '../../../io/byte-source.js';
import { openSource, readBytes } from '../../../io/source.js';
import { CellBlock } from '../cells.js';
import { badInput } from '../faults.js';
import { type InputJob, namedFields, type Reading } from '../layouts/reading.js';
import { columnNames, legalName } from '../names.js';
import { skipsLine } from '../options.js';
import type { ByteStream } from './byte-stream.js';
import { CODECS } from './parquet-codecs.js';
import { columnOf, PARSERS } from './parquet-values.js';

/** Parquet is read from its end, so a stream of it has to be held in memory. */
const MAX_STREAM_BYTES = 2 ** 28;
/** A larger row group is decoded in parts. */
const MAX_DECODED_CELLS = 2 ** 22;

async function held({ name, chunks }: ByteStream): Promise<ByteSource> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > MAX_STREAM_BYTES) {
      const advice = 'save it as a plain file, and import that';
      throw badInput(
        { file: name },
        `Parquet from a pipe or in gzip is limited to ${MAX_STREAM_BYTES} bytes; ${advice}`,
      );
    }
    parts.push(chunk);
  }
  return openSource(new Blob(parts as Uint8Array<ArrayBuffer>[]));
}

/** The file as the library reads it. The library starts reads that it never awaits, so a failure is kept for later. */
class ParquetSource implements AsyncBuffer {
  readonly byteLength: number;
  readonly #name: string;
  readonly #source: ByteSource;
  #failure: unknown;

  constructor(name: string, source: ByteSource) {
    this.byteLength = source.size;
    this.#name = name;
    this.#source = source;
  }

  async slice(start: number, end = this.byteLength): Promise<ArrayBuffer> {
    try {
      if (!(start >= 0 && start <= end && end <= this.byteLength)) throw new Error('it points outside the file');
      return (await readBytes(this.#source, start, end - start)).buffer as ArrayBuffer;
    } catch (error) {
      this.#failure ??= error;
      return new ArrayBuffer(0);
    }
  }

  /** Runs a call of the library, and puts its failure in our terms. */
  async attempt<T>(work: () => Promise<T>, column?: string): Promise<T> {
    try {
      const result = await work();
      if (this.#failure === undefined) return result;
    } catch (error) {
      this.#failure ??= error;
    }
    if (this.#failure instanceof EkError) throw this.#failure;
    const { message } = this.#failure as Error;
    const what =
      column === undefined
        ? `the Parquet file is damaged or cut short: ${message}`
        : `the column cannot be read: ${message}; --drop leaves it out`;
    throw badInput({ file: this.#name, column }, what);
  }
}

function checkCodecs(name: string, { row_groups: groups }: FileMetaData): void {
  const codecs = groups.flatMap(({ columns }) => columns.map((column) => column.meta_data?.codec ?? 'UNCOMPRESSED'));
  const other = codecs.find((codec) => codec !== 'UNCOMPRESSED' && !CODECS[codec]);
  if (!other) return;
  const advice = 'write it again with snappy, zstd, gzip or lz4_raw';
  throw badInput({ file: name }, `this Parquet file is compressed with ${other}, which cannot be read; ${advice}`);
}

/** Rows count as lines, from 1. `onProgress` gets the share of the rows that has been read. */
export async function readParquet(
  job: InputJob,
  bytes: ByteStream,
  onProgress: (share: number) => void,
): Promise<Reading> {
  const { name, options } = job;
  const file = new ParquetSource(name, bytes.file ?? (await held(bytes)));
  const { columns, scan } = await file.attempt(async () => {
    const metadata = await parquetMetadataAsync(file, { geoparquet: false });
    checkCodecs(name, metadata);
    const columns = parquetSchema(metadata).children.map(columnOf);
    const headers = new Set(columns.map(({ field }) => field.header).filter((header) => typeof header === 'string'));
    if (headers.size < Math.max(columns.length, 1)) throw new Error('its columns do not each have a name of their own');
    const reading = { compressors: CODECS, parsers: PARSERS, utf8: false, useOffsetIndex: false };
    return { columns, scan: await parquetScan({ file, metadata, ...reading }) };
  });
  const fields = namedFields(
    job,
    columns.map(({ field }) => field),
  );
  // A column that is dropped need not be readable.
  const names = columnNames(fields.map(({ header }) => header));
  const isDropped = (c: number): boolean =>
    options.drop?.some(
      (key) =>
        key === fields[c].header || (legalName(key) === names[c] && fields.every(({ header }) => header !== key)),
    ) ?? false;
  const wanted = [...fields.keys()].filter((c) => !isDropped(c));

  async function textsOf(c: number, rowStart: number, rowEnd: number): Promise<(string | undefined)[]> {
    const { field, text } = columns[c];
    const values = await scan.readColumn({ column: field.header, rowStart, rowEnd });
    if (values.length !== rowEnd - rowStart) throw new Error('it has another number of rows than its row group');
    return Array.from(values, (value) => (value === null || value === undefined ? undefined : text(value)));
  }

  async function* blocks(): AsyncGenerator<CellBlock> {
    const step = Math.ceil(MAX_DECODED_CELLS / fields.length);
    let block = new CellBlock(fields.length);
    for (const { rowStart, rowEnd } of wanted.length > 0 ? scan.ranges : []) {
      for (let start = rowStart; start < rowEnd; start += step) {
        const end = Math.min(start + step, rowEnd);
        const texts: (string | undefined)[][] = [];
        for (const c of wanted) texts[c] = await file.attempt(() => textsOf(c, start, end), columns[c].field.header);
        onProgress(end / Number(scan.metadata.num_rows));
        for (let row = start; row < end; row++) {
          if (skipsLine(options.skip, row + 1)) continue;
          for (const c of wanted) {
            const text = texts[c][row - start];
            if (text !== undefined) block.setText(c, text, text === '');
          }
          block.endRow(row + 1);
          if (!block.isFull) continue;
          yield block;
          block = new CellBlock(fields.length);
        }
      }
    }
    yield block;
  }
  return { format: 'parquet', fields, isTyped: true, blocks: blocks() };
}
