// Lays out a Parquet file. The values come already encoded; hyparquet-writer adds headers, runs and the footer.
import { encodeText } from '../../../io/text.js';
import { ByteBuffer } from '../byte-buffer.js';
import { dictionaryOf } from './dictionary.js';
import type { GroupColumn } from './group-column.js';
import { snappy } from './snappy.js';

const MAGIC = encodeText('PAR1');
const NO_BYTES = new Uint8Array(0);

/** The bundled command is CommonJS, which can load these modules in no other way. */
async function loadLibrary() {
  const [{ ByteWriter }, { writePageHeader }, { writeRleBitPackedHybrid }, { writeMetadata }] = await Promise.all([
    import('hyparquet-writer/src/bytewriter.js'),
    import('hyparquet-writer/src/datapage.js'),
    import('hyparquet-writer/src/encoding.js'),
    import('hyparquet-writer/src/metadata.js'),
  ]);
  return { ByteWriter, writePageHeader, writeRleBitPackedHybrid, writeMetadata };
}

type Library = Awaited<ReturnType<typeof loadLibrary>>;
type RowGroup = Parameters<Library['writeMetadata']>[1]['row_groups'][number];
type ColumnChunk = RowGroup['columns'][number];
type PageKind = Omit<Parameters<Library['writePageHeader']>[1], 'uncompressed_page_size' | 'compressed_page_size'>;

function bitsFor(greatest: number): number {
  return 32 - Math.clz32(greatest);
}

/** Each column of a row group is one data page, after its dictionary if it has one. */
export class ParquetFile {
  readonly #library: Library;
  readonly #columns: readonly GroupColumn[];
  readonly #out = new ByteBuffer();
  readonly #compressed = new ByteBuffer();
  readonly #groups: RowGroup[] = [];
  #drained = 0;

  private constructor(library: Library, columns: readonly GroupColumn[]) {
    this.#library = library;
    this.#columns = columns;
    this.#out.addBytes(MAGIC);
  }

  static async begin(columns: readonly GroupColumn[]): Promise<ParquetFile> {
    return new ParquetFile(await loadLibrary(), columns);
  }

  /** Empties the columns, and gives the next bytes of the file. */
  rowGroup(rowCount: number): Uint8Array {
    const columns = this.#columns.map((column) => this.#writeColumn(column, rowCount));
    const size = columns.reduce((sum, { meta_data }) => sum + (meta_data?.total_uncompressed_size ?? 0n), 0n);
    this.#groups.push({ columns, total_byte_size: size, num_rows: BigInt(rowCount) });
    for (const column of this.#columns) column.clear();
    return this.#drain();
  }

  /** The last bytes of the file. */
  footer(): Uint8Array {
    const footer = new this.#library.ByteWriter();
    this.#library.writeMetadata(footer, {
      version: 2,
      created_by: 'ekernel',
      schema: [{ name: 'root', num_children: this.#columns.length }, ...this.#columns.flatMap(({ schema }) => schema)],
      num_rows: this.#groups.reduce((sum, group) => sum + group.num_rows, 0n),
      row_groups: this.#groups,
      metadata_length: 0,
    });
    this.#out.addBytes(footer.getBytes());
    this.#out.addBytes(MAGIC);
    return this.#drain();
  }

  #writeColumn(column: GroupColumn, rowCount: number): ColumnChunk {
    const { values, definitions, repetitions, maxDefinition, schema } = column;
    const { ByteWriter, writeRleBitPackedHybrid: writeRuns } = this.#library;
    const start = this.#offset;
    const dictionary = dictionaryOf(values);
    const encoding = dictionary ? 'RLE_DICTIONARY' : 'PLAIN';
    let [body, size] = [values.buffer, 0];
    if (dictionary) {
      const header = { num_values: dictionary.count, encoding: 'PLAIN' } as const;
      size += this.#writePage({ type: 'DICTIONARY_PAGE', dictionary_page_header: header }, dictionary.buffer);
      const indexes = new ByteWriter();
      const bits = bitsFor(dictionary.count - 1);
      indexes.appendUint8(bits);
      writeRuns(indexes, dictionary.indexes, bits);
      body = new ByteBuffer();
      body.addBytes(indexes.getBytes());
    }

    const dataStart = this.#offset;
    const levels = new ByteWriter();
    const nullCount = definitions.length - values.count;
    const header = {
      num_values: definitions.length,
      num_nulls: nullCount,
      num_rows: rowCount,
      encoding,
      repetition_levels_byte_length: writeRuns(levels, repetitions.contents(), 1),
      definition_levels_byte_length: maxDefinition && writeRuns(levels, definitions.contents(), bitsFor(maxDefinition)),
      is_compressed: true,
    } as const;
    size += this.#writePage({ type: 'DATA_PAGE_V2', data_page_header_v2: header }, body, levels.getBytes());
    return {
      file_offset: BigInt(start),
      meta_data: {
        type: values.leaf.type,
        encodings: dictionary ? ['PLAIN', 'RLE', encoding] : ['RLE', encoding],
        path_in_schema: schema.map(({ name }) => name),
        codec: 'SNAPPY',
        num_values: BigInt(definitions.length),
        total_compressed_size: BigInt(this.#offset - start),
        total_uncompressed_size: BigInt(size),
        data_page_offset: BigInt(dataStart),
        dictionary_page_offset: dictionary && BigInt(start),
        statistics: { null_count: BigInt(nullCount), ...(values.count > 0 && values.bounds(dictionary ?? values)) },
      },
    };
  }

  /** Returns the size that the page would have without compression. */
  #writePage(kind: PageKind, body: ByteBuffer, levels: Uint8Array = NO_BYTES): number {
    snappy(body, this.#compressed);
    const header = new this.#library.ByteWriter();
    this.#library.writePageHeader(header, {
      ...kind,
      uncompressed_page_size: levels.length + body.length,
      compressed_page_size: levels.length + this.#compressed.length,
    });
    for (const part of [header.getBytes(), levels, this.#compressed.contents()]) this.#out.addBytes(part);
    return header.offset + levels.length + body.length;
  }

  get #offset(): number {
    return this.#drained + this.#out.length;
  }

  #drain(): Uint8Array {
    this.#drained += this.#out.length;
    return this.#out.take();
  }
}
