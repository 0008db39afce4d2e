// Gathers the segments of loaded EKs into tables.
import type { EkFile } from '../ek/read/ek-file.js';
import { TableParts } from '../ek/read/table-parts.js';
import { matchColumns } from '../ek/schema/schema.js';
import type { Segment } from '../ek/segment/segment.js';

/** The tables of some EKs: all segments of one name, with files in load order. */
export class LoadedTables {
  readonly #segments = new Map<string, Segment[]>();
  readonly #merged = new Map<string, TableParts>();

  constructor(eks: readonly EkFile[] = []) {
    this.add(eks);
  }

  /** In order of first appearance. */
  names(): string[] {
    return [...this.#segments.keys()];
  }

  /** Later loads do not alter what this returns. */
  get(name: string): TableParts | undefined {
    const segments = this.#segments.get(name);
    if (segments && !this.#merged.has(name)) this.#merged.set(name, new TableParts(segments));
    return this.#merged.get(name);
  }

  /** Adds all the segments or, if the columns of any conflict with those of its table, none. */
  add(eks: readonly EkFile[]): void {
    const segments = eks.flatMap((ek) => ek.segments);
    const newcomers = new Map<string, Segment>();
    for (const segment of segments) {
      const { table } = segment;
      const first = this.#segments.get(table)?.[0] ?? newcomers.get(table) ?? segment;
      matchColumns(table, first, segment);
      newcomers.set(table, first);
    }
    for (const segment of segments) {
      const known = this.#segments.get(segment.table) ?? [];
      known.push(segment);
      this.#segments.set(segment.table, known);
      this.#merged.delete(segment.table);
    }
  }

  /** A table goes with its last segment. */
  remove(eks: readonly EkFile[]): void {
    const gone = new Set(eks.flatMap((ek) => ek.segments));
    for (const table of new Set([...gone].map((segment) => segment.table))) {
      const left = (this.#segments.get(table) ?? []).filter((segment) => !gone.has(segment));
      if (left.length > 0) this.#segments.set(table, left);
      else this.#segments.delete(table);
      this.#merged.delete(table);
    }
  }
}
