// The segments of one table in a file being edited, and which of the table's rows each has.

import { lastAtMost } from '../../math/bisect.js';
import { TableParts } from '../read/table-parts.js';
import type { Column } from '../schema/schema.js';
import type { EkDraft } from './ek-draft.js';

export class TableSegments {
  /** Of the segments in the file. */
  readonly positions: number[] = [];
  readonly #ekDraft: EkDraft;
  /** The table's number for the first row of each segment, as far as that has been needed. */
  readonly #starts: number[] = [0];
  #columns: readonly Column[] | undefined;

  constructor(ekDraft: EkDraft) {
    this.#ekDraft = ekDraft;
  }

  /** Throws if the segments' columns conflict. */
  get columns(): readonly Column[] {
    this.#columns ??= new TableParts(this.positions.map((position) => this.#ekDraft.reader(position))).columns;
    return this.#columns;
  }

  get rowCount(): number {
    const last = this.positions.length - 1;
    return this.#countUp()[last] + this.#ekDraft.rowCount(this.positions[last]);
  }

  /** The segment that has a row of the table, and the row's number there. The row count leads to the end of the last. */
  locate(at: number): { position: number; row: number } {
    const starts = this.#countUp();
    const part = lastAtMost(starts, at);
    return { position: this.positions[part], row: at - starts[part] };
  }

  /** To be called after row `at` was inserted or deleted. */
  shiftAfter(at: number, by: 1 | -1): void {
    const starts = this.#starts;
    for (let part = starts.length - 1; starts[part] > at; part--) starts[part] += by;
  }

  #countUp(): number[] {
    const starts = this.#starts;
    for (let part = starts.length - 1; part < this.positions.length - 1; part++) {
      starts.push(starts[part] + this.#ekDraft.rowCount(this.positions[part]));
    }
    return starts;
  }
}
