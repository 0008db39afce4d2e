// Rows as the spool holds them.

/** A value as it was written, or null for none. */
export type Cell = string | null;

export interface InputRecord {
  readonly line: number;
  /** Absent for a row in which nothing is filled in. Cells missing at the end are null. */
  readonly cells?: Cell[];
}
