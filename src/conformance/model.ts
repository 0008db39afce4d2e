// Works out what a reader must find, from a case's calls alone. It knows nothing of the format, and shares no code with
// the engine, so that a fault of ekernel's cannot become an expected value.
import type { Call, Element, EntryValues } from './case.js';

/** Strings are bytes here. */
export type StoredElement = number | Uint8Array;
export type ExpectedCell = StoredElement | StoredElement[] | null;

export interface ExpectedEk {
  comments: Uint8Array[];
  segments: { table: string; rows: Record<string, ExpectedCell>[] }[];
}

export interface ExpectedDas {
  comments: Uint8Array[];
  characters: Uint8Array;
  doubles: number[];
  integers: number[];
}

interface ModelSegment {
  table: string;
  /** By name. */
  declarations: Map<string, string>;
  rows: Record<string, ExpectedCell>[];
}

function bytesOf(text: string | Uint8Array): Uint8Array {
  return typeof text === 'string' ? new TextEncoder().encode(text) : text;
}

export function withoutTrailingBlanks(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(0, bytes.findLastIndex((byte) => byte !== ' '.charCodeAt(0)) + 1);
}

function cellOf(declaration: string, entry: EntryValues): ExpectedCell {
  const length = Number(/CHARACTER\*\((\d+)\)/.exec(declaration)?.[1] ?? Number.POSITIVE_INFINITY);
  const stored = (element: Element): StoredElement =>
    typeof element === 'number' ? element : withoutTrailingBlanks(bytesOf(element).subarray(0, length));
  return entry && (declaration.includes('SIZE') ? entry.map(stored) : stored(entry[0]));
}

class Model {
  comments: Uint8Array[] = [];
  readonly segments: ModelSegment[] = [];
  readonly arrays: Record<string, number[]> = { c: [], d: [], i: [] };

  /** Routines that differ only in the type that their last letter names have one method. */
  apply([routine, ...args]: Call): void {
    const [stem, array] = [routine.slice(0, -1), this.arrays[routine.slice(-1)]];
    if (stem === 'ekace' || stem === 'ekuce') this.#set(...(args as [number, number, string, EntryValues]));
    else if (stem === 'ekacl') this.#load(...(args as [number, string, EntryValues[]]));
    else if (stem === 'dasad') array.push(...this.#units(args[0]));
    else if (stem === 'dasud')
      array.splice((args[0] as number) - 1, this.#units(args[2]).length, ...this.#units(args[2]));
    else if (routine === 'ekbseg') this.#begin(args[0] as string, 0, args[1] as string[], args[2] as string[]);
    else if (routine === 'ekifld') this.#begin(...(args as [string, number, string[], string[]]));
    else if (routine === 'ekappr' || routine === 'ekinsr') this.#insert(...(args as [number, number?]));
    else if (routine === 'ekdelr') this.segments[args[0] as number].rows.splice(args[1] as number, 1);
    else if (routine === 'dasac')
      this.comments.push(...(args[0] as string[]).map((line) => withoutTrailingBlanks(bytesOf(line))));
    else if (routine === 'dasdc') this.comments = [];
  }

  #units(data: unknown): number[] {
    return Array.isArray(data) ? data : [...bytesOf(data as string | Uint8Array)];
  }

  #begin(table: string, rows: number, names: string[], declarations: string[]): void {
    const named = new Map(names.map((name, c) => [name.toUpperCase(), declarations[c]]));
    this.segments.push({ table: table.toUpperCase(), declarations: named, rows: [] });
    for (let row = 0; row < rows; row++) this.#insert(this.segments.length - 1);
  }

  #insert(segment: number, row?: number): void {
    const { rows, declarations } = this.segments[segment];
    rows.splice(row ?? rows.length, 0, Object.fromEntries([...declarations.keys()].map((name) => [name, null])));
  }

  #set(segment: number, row: number, column: string, entry: EntryValues): void {
    const { rows, declarations } = this.segments[segment];
    const name = column.toUpperCase();
    rows[row][name] = cellOf(declarations.get(name) as string, entry);
  }

  #load(segment: number, column: string, entries: EntryValues[]): void {
    for (const [row, entry] of entries.entries()) this.#set(segment, row, column, entry);
  }
}

/** The calls must be valid, and must leave no entry unfilled. */
export function contentsAfter(calls: readonly Call[]): ExpectedEk | ExpectedDas {
  const model = new Model();
  for (const call of calls) model.apply(call);
  const { comments, segments, arrays } = model;
  if (calls[0][0] === 'ekopn') return { comments, segments: segments.map(({ table, rows }) => ({ table, rows })) };
  return { comments, characters: Uint8Array.from(arrays.c), doubles: arrays.d, integers: arrays.i };
}
