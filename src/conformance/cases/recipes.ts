// The columns, values and sequences of calls from which the cases are made. Nothing here may change: the hashes depend on it.
import { type Call, type Element, type EntryValues, times } from '../case.js';

export interface ColumnRecipe {
  readonly name: string;
  readonly declaration: string;
  /** The last letter of the routines that fill it. */
  readonly letter: 'i' | 'd' | 'c';
  /** Its entry for a seed, which is usually the number of the row. */
  readonly entry: (seed: number) => EntryValues;
}

/** A number below `limit` that looks random. */
export function scatter(seed: number, limit: number): number {
  const mixed = Math.imul(seed + 1, 0x9e3779b1);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 8) % limit;
}

export const integer = (seed: number): number => scatter(seed, 2_000_001) - 1_000_000;
export const double = (seed: number): number => integer(seed + 7) / 1000;
export const time = (seed: number): number => 8e8 + scatter(seed + 13, 2 ** 24) / 16;

/** Text in which a misplaced byte shows. It never ends in a blank. */
export function text(seed: number, length: number): string {
  return times(Math.ceil(length / 2), (i) => `${(seed + i).toString(36)}.`)
    .join('')
    .slice(0, length);
}

export function column(name: string, type: string, entry: (seed: number) => Element | EntryValues): ColumnRecipe {
  const letter = type.startsWith('INTEGER') ? 'i' : type.startsWith('CHARACTER') ? 'c' : 'd';
  const listed = (value: Element | EntryValues): EntryValues =>
    value === null || Array.isArray(value) ? value : [value as Element];
  return { name, declaration: `DATATYPE = ${type}`, letter, entry: (seed) => listed(entry(seed)) };
}

/** A column with just these entries. */
export function listColumn(name: string, type: string, entries: readonly (Element | EntryValues)[]): ColumnRecipe {
  return column(name, type, (row) => entries[row % entries.length]);
}

/** An array of `count` elements for each seed. */
export function arrays(
  count: (seed: number) => number,
  element: (seed: number) => Element,
): (seed: number) => Element[] {
  return (seed) => times(count(seed), (i) => element(31 * seed + i));
}

function having(keyword: string): (recipe: ColumnRecipe) => ColumnRecipe {
  return (recipe) => ({ ...recipe, declaration: `${recipe.declaration}, ${keyword} = TRUE` });
}

export const indexed = having('INDEXED');
export const fixedCount = having('FIXED_COUNT');

/** Allows nulls, and makes about one entry in `every` null. */
export function nullable(recipe: ColumnRecipe, every = 3): ColumnRecipe {
  const entry = (seed: number): EntryValues =>
    scatter(seed + recipe.declaration.length, every) === 0 ? null : recipe.entry(seed);
  return { ...having('NULLS_OK')(recipe), entry };
}

/** Gives a column only a few different values. */
export function tied(recipe: ColumnRecipe): ColumnRecipe {
  return { ...recipe, entry: (seed) => recipe.entry(scatter(seed, 5)) };
}

const few = (seed: number): number => 1 + scatter(seed, 5);
const word = (seed: number): string => text(scatter(seed, 40_000), 1 + scatter(seed + 3, 12));

export const INTEGERS = column('I', 'INTEGER', integer);
export const DOUBLES = column('D', 'DOUBLE PRECISION', double);
export const TIMES = column('T', 'TIME', time);
export const STRINGS = column('C', 'CHARACTER*(12)', word);
export const TEXTS = column('V', 'CHARACTER*(*)', (seed) => text(seed, 1 + scatter(seed, 90)));
export const INTEGER_ARRAYS = column('IA', 'INTEGER, SIZE = VARIABLE', arrays(few, integer));
export const DOUBLE_ARRAYS = column('DA', 'DOUBLE PRECISION, SIZE = VARIABLE', arrays(few, double));
export const STRING_ARRAYS = column('CA', 'CHARACTER*(12), SIZE = VARIABLE', arrays(few, word));

export const SCALAR_COLUMNS = [INTEGERS, DOUBLES, TIMES, STRINGS];
export const ARRAY_COLUMNS = [INTEGER_ARRAYS, DOUBLE_ARRAYS, STRING_ARRAYS];
/** Classes 1 to 6. */
export const ALL_COLUMNS = [...SCALAR_COLUMNS, TEXTS, ...ARRAY_COLUMNS];

/** Makes the calls for one segment. */
export class SegmentRecipe {
  readonly #columns: readonly ColumnRecipe[];
  readonly #segment: number;
  readonly #table: string;

  constructor(columns: readonly ColumnRecipe[], segment = 0, table = 'T') {
    this.#columns = columns;
    this.#segment = segment;
    this.#table = table;
  }

  get #schema(): string[][] {
    return [this.#columns.map(({ name }) => name), this.#columns.map(({ declaration }) => declaration)];
  }

  #put(routine: 'ekace' | 'ekuce', row: number, seed: number): Call[] {
    return this.#columns.map(({ name, letter, entry }) => [routine + letter, this.#segment, row, name, entry(seed)]);
  }

  /** Begins the segment, and appends rows to it one by one. */
  write(rows: number): Call[] {
    return [['ekbseg', this.#table, ...this.#schema], ...times(rows, (row) => this.append(row)).flat()];
  }

  /** Writes the segment with the fast loader, which takes the columns in any order. */
  load(rows: number, order = this.#columns): Call[] {
    const loads = order.map(
      ({ name, letter, entry }): Call => [`ekacl${letter}`, this.#segment, name, times(rows, entry)],
    );
    return [['ekifld', this.#table, rows, ...this.#schema], ...loads, ['ekffld', this.#segment]];
  }

  /** `row` is the number of rows so far. */
  append(row: number, seed = row): Call[] {
    return [['ekappr', this.#segment], ...this.#put('ekace', row, seed)];
  }

  insert(row: number, seed: number): Call[] {
    return [['ekinsr', this.#segment, row], ...this.#put('ekace', row, seed)];
  }

  update(row: number, seed: number): Call[] {
    return this.#put('ekuce', row, seed);
  }

  /** Deletes `count` of `rows` rows. `pick` chooses each among those that are left. */
  delete(rows: number, count: number, pick = scatter): Call[] {
    return times(count, (i) => ['ekdelr', this.#segment, pick(i, rows - i)]);
  }
}

/** The calls for a file's only segment, written row by row. */
export const written = (columns: readonly ColumnRecipe[], rows: number) => (): Call[] =>
  new SegmentRecipe(columns).write(rows);

/** The calls for a file's only segment, written by the fast loader. */
export const loaded = (columns: readonly ColumnRecipe[], rows: number) => (): Call[] =>
  new SegmentRecipe(columns).load(rows);
