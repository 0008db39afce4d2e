// Random columns and values, biased towards the sizes at which entries meet the ends of pages.

const SPICE_TYPES = { integer: 'INTEGER', double: 'DOUBLE PRECISION', time: 'TIME' };
const WORDS = ['', 'a', 'a\t', 'ab', 'AB', ' ab', 'b', 'ba', 'zz', 'é', 'SYS_1', 'SYS_10'];
const DOUBLES = [0, -0, 1, -1, 0.1, 2.5, 1e300, -1e-300, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];

/** A column as `addTable` takes it, with its name. */
export function randomColumn(random, name, { scalar = false, fixedLength = false } = {}) {
  const type = random.pick(['integer', 'double', 'time', 'character', 'character']);
  const size = scalar || random.chance(0.6) ? 1 : random.pick([2, 3, 130, 'variable', 'variable', 'variable']);
  const column = { name, type, size, indexed: size === 1 && random.chance(0.5), nullable: random.chance(0.5) };
  if (type !== 'character') return column;
  const lengths = size === 130 ? [1, 8] : [1, 2, 8, 32, 80, 507, 1014];
  return { ...column, length: size === 1 && !fixedLength && random.chance(0.5) ? 'variable' : random.pick(lengths) };
}

export function randomColumns(random, options) {
  const count = random.chance(0.04) ? random.int(20, 100) : random.int(1, 6);
  return Array.from({ length: count }, (_, i) => randomColumn(random, `C${i}`, options));
}

export function declaration({ type, length, size = 1, indexed, nullable }, fixedCount = false) {
  const dataType = SPICE_TYPES[type] ?? `CHARACTER*(${length === 'variable' || length === undefined ? '*' : length})`;
  const flags = Object.entries({ INDEXED: indexed, NULLS_OK: nullable, FIXED_COUNT: fixedCount }).filter(
    ([, on]) => on,
  );
  return [`DATATYPE = ${dataType}`, `SIZE = ${size}`, ...flags.map(([flag]) => `${flag} = TRUE`)].join(', ');
}

function randomText(random, length, longest) {
  const limit = Math.min(length === 'variable' ? 2600 : length, longest);
  const word = random.pick(WORDS);
  if (random.chance(0.5) && Buffer.byteLength(word) <= limit) return word;
  const wanted = random.pick([random.int(1, 12), random.int(1, 300), random.int(1004, 1030), random.int(1, 2600)]);
  const letters = Array.from({ length: Math.min(wanted, limit) }, () => random.pick('abc XYZ'));
  return letters.join('').trimEnd();
}

function randomElement(random, { type, length }, longest) {
  if (type === 'character') return randomText(random, length, longest);
  if (type === 'integer')
    return random.pick([random.int(-3, 3), random.int(-1000, 1000), random.int(-(2 ** 31), 2 ** 31 - 1)]);
  return random.chance(0.4) ? random.pick(DOUBLES) : (random.next() - 0.5) * 1e9;
}

/** A value that the column holds unchanged. With `small`, strings and variable arrays stay short. */
export function randomValue(random, column, small = false) {
  if (column.nullable && random.chance(0.2)) return null;
  const element = () => randomElement(random, column, small ? 12 : Number.POSITIVE_INFINITY);
  if (column.size === 1) return element();
  const long = column.type === 'character' ? random.int(1, 14) : random.pick([125, 126, 253, 254, random.int(1, 600)]);
  const count = column.size !== 'variable' ? column.size : small || random.chance(0.7) ? random.int(1, 4) : long;
  return Array.from({ length: count }, element);
}

export function randomRow(random, columns, small = false) {
  return Object.fromEntries(columns.map((column) => [column.name, randomValue(random, column, small)]));
}

/** The last letter of the SPICE routines for a column. */
export const suffixOf = ({ type }) => ({ character: 'c', integer: 'i' })[type] ?? 'd';

/** Adds a segment with a set of SPICE routines, record by record. */
export async function appendSegment(spice, handle, table, columns, rows) {
  const segno = await spice.ekbseg(
    handle,
    table,
    columns.map(({ name }) => name),
    columns.map((column) => declaration(column)),
  );
  for (const row of rows) {
    const recno = await spice.ekappr(handle, segno);
    for (const column of columns)
      await spice[`ekace${suffixOf(column)}`](handle, segno, recno, column.name, row[column.name]);
  }
  return segno;
}

/** Adds a segment with the fast loader of a set of SPICE routines. */
export async function loadSegment(spice, handle, table, columns, rows, fixedCount = false) {
  const decls = columns.map((column) => declaration(column, fixedCount));
  const segno = await spice.ekifld(
    handle,
    table,
    rows.length,
    columns.map(({ name }) => name),
    decls,
  );
  for (const column of columns) {
    await spice[`ekacl${suffixOf(column)}`](
      handle,
      segno,
      column.name,
      rows.map((row) => row[column.name]),
    );
  }
  await spice.ekffld(handle, segno);
  return segno;
}
