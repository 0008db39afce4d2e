// What the readers of all formats deliver.
import type { ImportFormat } from '../formats.js';

/** A value as it was written, or null for none. */
export type Cell = string | null;

export interface InputRecord {
  readonly line: number;
  /** Absent for a row in which nothing is filled in. Cells missing at the end are null. */
  readonly cells?: Cell[];
}

export interface InputField {
  readonly header: string;
  /** The format has types, and every value so far was a string. */
  isText: boolean;
}

export interface InputRecords {
  readonly format: ImportFormat;
  readonly delimiter?: string;
  /** In JSON Lines, fields are added as their keys turn up. */
  readonly fields: readonly InputField[];
  readonly groups: AsyncIterable<InputRecord[]>;
}

/** No row of an EK comes near this, so a longer one is a lost quote or a file of another kind. */
export const MAX_RECORD_LENGTH = 2 ** 28;
