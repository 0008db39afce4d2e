// Bytes in memory that can grow without being copied.

import type { ScratchFile } from './output-target.js';

const PAGE_BYTES = 2 ** 16;

/** What has not been written reads as zeros. */
export class PagedBytes implements ScratchFile {
  size = 0;
  readonly #pages: Uint8Array[] = [];

  writeSync(bytes: Uint8Array, position: number): void {
    this.#eachPiece(position, bytes.length, (piece, done) => piece.set(bytes.subarray(done, done + piece.length)));
    this.size = Math.max(this.size, position + bytes.length);
  }

  readSync(target: Uint8Array, position: number): void {
    this.#eachPiece(position, target.length, (piece, done) => target.set(piece, done));
  }

  async write(bytes: Uint8Array, position: number): Promise<void> {
    this.writeSync(bytes, position);
  }

  async read(target: Uint8Array, position: number): Promise<void> {
    this.readSync(target, position);
  }

  #eachPiece(position: number, length: number, visit: (piece: Uint8Array, done: number) => void): void {
    for (let done = 0; done < length; ) {
      const page = Math.floor((position + done) / PAGE_BYTES);
      const start = (position + done) % PAGE_BYTES;
      this.#pages[page] ??= new Uint8Array(PAGE_BYTES);
      const piece = this.#pages[page].subarray(start, start + length - done);
      visit(piece, done);
      done += piece.length;
    }
  }
}
