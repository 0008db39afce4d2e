// Keeps an input's columns until all of it has been seen, so that it is read and parsed only once.
import type { FileLocation } from '../../io/location.js';
import { beginScratch } from '../../io/output.js';
import type { OutputTarget, ScratchFile } from '../../io/output-target.js';
import type { CellBlock } from './cells.js';
import type { FieldCells } from './field-cells.js';

const MEMORY_BYTES = 2 ** 23;

/** The rows of a block, column by column. */
export interface SpooledBlock {
  /** Which of the inputs they come from. */
  readonly input: number;
  readonly lines: Uint32Array;
  /** 1 for a row in which nothing is filled in. */
  readonly empties: Uint8Array;
  /** By the position of the field in its input. Fields that turned up later are missing. */
  readonly fields: readonly FieldCells[];
}

/** Where a block is kept, and how many elements each of its arrays has. */
interface Entry {
  readonly input: number;
  readonly lengths: readonly number[];
  readonly byteLength: number;
  readonly place: Uint8Array | number;
}

type Column = Uint8Array | Int32Array | Uint32Array | Float64Array;
type ColumnClass<C> = { new (buffer: ArrayBufferLike, offset: number, length: number): C };

/** Each array starts where a double may. */
const aligned = (length: number): number => Math.ceil(length / 8) * 8;

function withRoom(buffer: Uint8Array, length: number): Uint8Array {
  return length <= buffer.length ? buffer : new Uint8Array(length + (length >> 2));
}

function unpack({ input, lengths }: Entry, { buffer }: Uint8Array): SpooledBlock {
  let next = 0;
  let offset = 0;
  function take<C extends Column>(Class: ColumnClass<C>): C {
    const array = new Class(buffer, offset, lengths[next++]);
    offset += aligned(array.byteLength);
    return array;
  }
  const block = { input, lines: take(Uint32Array), empties: take(Uint8Array), fields: [] as FieldCells[] };
  while (next < lengths.length) {
    block.fields.push({
      kinds: take(Uint8Array),
      bounds: take(Int32Array),
      bytes: take(Uint8Array),
      values: take(Float64Array),
    });
  }
  return block;
}

/** Holds the first blocks in memory, and the rest in a scratch file, which is written and read while other work goes on. */
export class Spool {
  readonly #output: FileLocation;
  readonly #entries: Entry[] = [];
  #heldBytes = 0;
  #fileBytes = 0;
  #scratch: OutputTarget | undefined;
  #file: ScratchFile | undefined;
  /** The buffer in use, and the one that the transfer under way has. */
  #buffer: Uint8Array = new Uint8Array(0);
  #spare: Uint8Array = new Uint8Array(0);
  #transfer: Promise<void> | undefined;

  /** `output` is the file that the import writes. */
  constructor(output: FileLocation) {
    this.#output = output;
  }

  /** Adds a block, whose fields `cellsOf` gives one after another. */
  async add(input: number, block: CellBlock, cellsOf: (field: number) => FieldCells): Promise<void> {
    const lengths: number[] = [];
    let byteLength = 0;
    const put = (array: Column): void => {
      const buffer = withRoom(this.#buffer, byteLength + aligned(array.byteLength));
      if (buffer !== this.#buffer) buffer.set(this.#buffer.subarray(0, byteLength));
      buffer.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), byteLength);
      this.#buffer = buffer;
      lengths.push(array.length);
      byteLength += aligned(array.byteLength);
    };
    put(block.lines.subarray(0, block.length));
    put(block.empties.subarray(0, block.length));
    for (let field = 0; field < block.width; field++) {
      const { kinds, bounds, bytes, values } = cellsOf(field);
      for (const array of [kinds, bounds, bytes, values]) put(array);
    }
    this.#entries.push({ input, lengths, byteLength, place: await this.#keep(this.#buffer.subarray(0, byteLength)) });
  }

  /** Each block is valid until the next is drawn. */
  async *blocks(): AsyncGenerator<SpooledBlock> {
    for (const [i, entry] of this.#entries.entries()) {
      const next = this.#entries.at(i + 1);
      await this.#swap(() => {
        if (typeof next?.place !== 'number') return undefined;
        this.#spare = withRoom(this.#spare, next.byteLength);
        return this.#file?.read(this.#spare.subarray(0, next.byteLength), next.place);
      });
      yield unpack(entry, typeof entry.place === 'number' ? this.#buffer : entry.place);
    }
  }

  async close(): Promise<void> {
    await this.#transfer?.catch(() => {});
    await this.#scratch?.close();
  }

  /** The first block always stays in memory, so every other can be read ahead. */
  async #keep(bytes: Uint8Array): Promise<Uint8Array | number> {
    if (this.#heldBytes < MEMORY_BYTES) {
      this.#heldBytes += bytes.length;
      return bytes.slice();
    }
    this.#scratch ??= await beginScratch(this.#output);
    this.#file ??= await this.#scratch.scratchFile();
    const position = this.#fileBytes;
    this.#fileBytes += bytes.length;
    await this.#swap(() => this.#file?.write(bytes, position));
    return position;
  }

  /** Waits for the transfer under way, exchanges the buffers, and starts another. */
  async #swap(start: () => Promise<void> | undefined): Promise<void> {
    await this.#transfer;
    [this.#buffer, this.#spare] = [this.#spare, this.#buffer];
    this.#transfer = start();
    // Its failure is thrown at the next swap.
    this.#transfer?.catch(() => {});
  }
}
