import { beginScratch } from '#file-output';
import type { OutputTarget, ScratchFile } from '../../io/output-target.js';
import { encodeText } from '../../io/text.js';
import type { InputRecord } from './records.js';

const MEMORY_BYTES = 2 ** 23;

/** Keeps records until all have been seen, so that the input is read and parsed only once. */
export class Spool {
  readonly #held: Uint8Array[] = [];
  /** The lengths of the groups that followed those in memory. */
  readonly #lengths: number[] = [];
  #heldBytes = 0;
  #fileBytes = 0;
  #scratch: OutputTarget | undefined;
  #file: ScratchFile | undefined;

  async add(group: readonly InputRecord[]): Promise<void> {
    const bytes = encodeText(JSON.stringify(group));
    if (this.#heldBytes < MEMORY_BYTES) {
      this.#held.push(bytes);
      this.#heldBytes += bytes.length;
      return;
    }
    this.#scratch ??= await beginScratch();
    this.#file ??= await this.#scratch.scratchFile();
    await this.#file.write(bytes, this.#fileBytes);
    this.#lengths.push(bytes.length);
    this.#fileBytes += bytes.length;
  }

  async *groups(): AsyncGenerator<InputRecord[]> {
    const decoder = new TextDecoder();
    for (const bytes of this.#held) yield JSON.parse(decoder.decode(bytes));
    let position = 0;
    for (const length of this.#lengths) {
      const bytes = new Uint8Array(length);
      await this.#file?.read(bytes, position);
      position += length;
      yield JSON.parse(decoder.decode(bytes));
    }
  }

  async close(): Promise<void> {
    await this.#scratch?.close();
  }
}
