// Random queries with groups, DISTINCT, OFFSET, DATE_TRUNC, arrays and literals on the left, against the model.
import assert from 'node:assert/strict';
import { createEk, KernelSet, MemoryFile } from '../../dist/index.js';
import { str2et } from '../../dist/time/index.js';
import { seeded } from '../support/random.js';
import { distinct, evaluate, grouped } from './model.js';
import { range } from './support.js';

/** How much of a time's text each unit keeps. The model truncates the text, and never looks at ET. */
const UNITS = { year: 4, month: 7, day: 10, hour: 13, minute: 16, second: 19 };
const FIRST_INSTANT = '0000-01-01T00:00:00';
// biome-ignore format: a list
const SECONDS = [
  '2016-12-31T23:59:59', '2016-12-31T23:59:60', '2017-01-01T00:00:00', '2017-01-01T00:00:01', '2016-12-31T23:00:00',
  '2016-12-31T00:00:00', '2015-06-30T23:59:60', '2015-07-01T00:00:00', '2016-02-29T12:34:56', '2016-03-01T00:00:00',
  '2016-12-30T23:59:59', '1999-12-31T23:59:59', '2000-01-01T11:58:55', '1972-06-30T23:59:60', '1969-07-20T20:17:40',
];
const LEAP_SECONDS = SECONDS.filter((text) => text.endsWith(':60')).map((text) => str2et(text));
const WORDS = ['', 'a', 'A', 'ab', 'b a', ' a', 'b', 'é', "it's"];
const PATTERNS = ['*', '*a b*', 'a*', '*b', '%', '*a*a*', 'ab a', '% %'];
/** All their sums are exact, so the order of adding does not matter. */
const DOUBLES = [0, -0, 1, 2, -2.5, 0.125, 3, 2 ** 33, Number.NaN, Infinity, -Infinity];
const INTEGERS = [0, 1, 2, 3, -1, 2 ** 31 - 1, -(2 ** 31)];

const COLUMNS = [
  { name: 'I', type: 'integer', size: 1 },
  { name: 'GROUP', type: 'integer', size: 1 },
  { name: 'D', type: 'double', size: 1 },
  { name: 'T', type: 'time', size: 1 },
  { name: 'C', type: 'character', size: 1 },
  { name: 'NS', type: 'integer', size: 'variable' },
  { name: 'WS', type: 'character', size: 'variable', length: 8 },
];
const TRUNCATIONS = Object.keys(UNITS).map((unit) => ({ name: `T ${unit}`, type: 'time', size: 1, unit }));
const family = ({ type }) => (type === 'integer' ? 'double' : type);
const randomTime = (random) => random.pick(SECONDS) + random.pick(['', '', '.5', '.999999']);

function randomScalar(random, type) {
  if (type === 'time') return str2et(randomTime(random));
  if (type === 'double') return random.pick(random.chance(0.8) ? DOUBLES.slice(0, 8) : DOUBLES);
  return random.pick(type === 'integer' ? INTEGERS : WORDS);
}

function randomRow(random, nullChance) {
  const cell = ({ type, size }) =>
    size === 1 ? randomScalar(random, type) : range(random.int(1, 3), () => randomScalar(random, type));
  const row = Object.fromEntries(
    COLUMNS.map((column) => [column.name, random.chance(nullChance) ? null : cell(column)]),
  );
  if (row.T === null) return { ...row, ...Object.fromEntries(TRUNCATIONS.map(({ name }) => [name, null])) };
  const text = randomTime(random);
  row.T = str2et(text);
  for (const { name, unit } of TRUNCATIONS)
    row[name] = str2et(text.slice(0, UNITS[unit]) + FIRST_INSTANT.slice(UNITS[unit]));
  return row;
}

/** Each table has up to three segments, in files of their own. */
async function randomTables(random, kernels) {
  const tables = [];
  for (const name of ['X', 'Y', 'Z']) {
    const schema = COLUMNS.map((column) => ({
      ...column,
      nullable: true,
      indexed: column.size === 1 && column.type !== 'double' && random.chance(0.3),
    }));
    const most = name === 'X' && random.chance(0.2) ? 400 : random.pick([0, 6, 6, 15, 15, 15]);
    const nullChance = random.pick([0, 0.15, 0.15, 0.7]);
    const segments = range(random.int(1, 3), () => range(random.int(0, most), () => randomRow(random, nullChance)));
    for (const rows of segments) {
      const file = new MemoryFile();
      const out = await createEk(file);
      const stored = rows.map((row) => Object.fromEntries(COLUMNS.map((column) => [column.name, row[column.name]])));
      await out.addTable(name, random.shuffled(schema)).write(stored);
      await out.close();
      await kernels.load(file.bytes());
    }
    tables.push({ name, rows: segments.flat(), segments });
  }
  return tables;
}

/** Makes a query in the model's form together with its text and parameters. */
class QueryMaker {
  parameters = {};

  constructor(random) {
    this.random = random;
  }

  constant(type, value = this.random.chance(0.05) ? null : randomScalar(this.random, type)) {
    if (typeof value === 'string') return { value, text: `'${value.replaceAll("'", "''")}'` };
    if (Number.isFinite(value) && type !== 'time') return { value, text: String(value) };
    const name = `p${Object.keys(this.parameters).length}`;
    this.parameters[name] = value;
    return { value, text: `:${name}` };
  }

  test(columns) {
    const { random } = this;
    const column = random.pick(columns);
    const alike = columns.filter((other) => other.size === 1 && family(other) === family(column));
    const operand = () => (alike.length > 0 && random.chance(0.3) ? random.pick(alike) : this.constant(column.type));
    const not = random.chance(0.3);
    const op = random.pick(['=', '<>', '<', '<=', '>', '>=', 'BETWEEN', 'IN', 'NULL', 'LIKE', 'LIKE']);
    const isLike = op === 'LIKE' && column.type === 'character';
    if (op === 'NULL' || (op === 'LIKE' && !isLike)) {
      return {
        op: not ? '<>' : '=',
        column,
        operands: [{ value: null }],
        text: `${column.text} IS ${not ? 'NOT ' : ''}NULL`,
      };
    }
    const any = column.size !== 1 && (!isLike || random.chance(0.5));
    const pattern = () => this.constant('character', random.pick(PATTERNS));
    const listed = () => (any ? this.constant(column.type) : operand());
    let [subject, ...operands] = [
      column,
      ...range(op === 'BETWEEN' || op === 'IN' ? 2 : 1, isLike ? pattern : op === 'IN' ? listed : operand),
    ];
    if (column.size === 1 && random.chance(0.3)) {
      subject = isLike ? this.constant('character', random.pick(WORDS)) : this.constant(column.type);
      operands = random.shuffled([column, ...operands.slice(1)]);
    }
    const isWord = /^\w/.test(op);
    const right = operands.map(({ text }) => text);
    const words = `${isWord && not ? 'NOT ' : ''}${op} ${op === 'IN' ? `(${right})` : right.join(' AND ')}`;
    return {
      op,
      column: subject,
      operands,
      not: isWord && not,
      any,
      text: `${any ? `ANY(${subject.text})` : subject.text} ${words}`,
    };
  }

  condition(columns, depth) {
    const { random } = this;
    if (depth === 0 || random.chance(0.4)) return this.test(columns);
    const op = random.pick(['AND', 'OR', 'OR', 'NOT']);
    const terms = range(op === 'NOT' ? 1 : 2, () => this.condition(columns, depth - 1));
    return {
      op,
      terms,
      text: op === 'NOT' ? `NOT (${terms[0].text})` : `(${terms.map(({ text }) => text).join(` ${op} `)})`,
    };
  }

  aggregate(columns) {
    const { random } = this;
    if (random.chance(0.2)) return { aggregate: 'COUNT', type: 'integer', size: 1, text: 'COUNT(*)' };
    const column = random.pick(columns);
    const ofNumbers = family(column) === 'double' ? ['SUM', 'AVG'] : [];
    const aggregate = random.pick(column.size === 1 ? ['COUNT', 'MIN', 'MAX', ...ofNumbers] : ['COUNT']);
    const isDistinct = random.chance(0.35);
    const type = aggregate === 'COUNT' ? 'integer' : column.type;
    const text = `${aggregate}(${isDistinct ? 'DISTINCT ' : ''}${column.text})`;
    return { aggregate, column, distinct: isDistinct, type, size: 1, text };
  }
}

function columnsOf(from) {
  return from.flatMap((_, source) =>
    [...COLUMNS, ...COLUMNS, ...TRUNCATIONS].map((column) => {
      const stored = `S${source}.[${column.unit ? 'T' : column.name}]`;
      return { ...column, source, text: column.unit ? `DATE_TRUNC('${column.unit}', ${stored})` : stored };
    }),
  );
}

/** The text and parameters of a query, and its rows by the model. `isOrdered` if their order is defined. */
function randomCase(random, tables) {
  const maker = new QueryMaker(random);
  const from = [random.pick(tables), ...(random.chance(0.3) ? [random.pick(tables.slice(1))] : [])];
  const columns = columnsOf(from);
  const where = random.chance(0.6) ? maker.condition(columns, 2) : undefined;
  const combinations = evaluate(
    from.map(({ rows }) => rows),
    { where },
  );

  const isGrouped = random.chance(0.85);
  const keys = range(random.int(isGrouped ? 0 : 1, 2), () => random.pick(columns));
  const items = [...keys, ...range(isGrouped ? random.int(1, 3) : 0, () => maker.aggregate(columns))];
  const all = isGrouped
    ? grouped(combinations, keys, items)
    : combinations.map((rows) => keys.map(({ source, name }) => rows[source][name]));

  // From here on the model sees one table, whose rows are arrays of the items' values.
  const some = range(items.length).filter(() => random.chance(0.8));
  const selected = random.shuffled(some.length > 0 ? some : [items.length - 1]);
  if (keys.length === 0 && random.chance(0.5)) selected.push(0);
  const aliases = new Map(
    selected.filter((item, i) => selected.indexOf(item) === i && random.chance(0.5)).map((item) => [item, `N${item}`]),
  );
  const refer = (item) => ({
    ...items[item],
    source: 0,
    name: item,
    text: (random.chance(0.7) && aliases.get(item)) || items[item].text,
  });
  const having = isGrouped && random.chance(0.3) ? maker.condition(range(items.length, refer), 1) : undefined;
  const isDistinct = random.chance(isGrouped ? 0.2 : 0.8);
  const sortable = random
    .shuffled(isDistinct ? selected : range(items.length))
    .filter((item) => items[item].size === 1);
  const order = random.chance(0.7) ? sortable.map((item) => ({ ...refer(item), descending: random.chance(0.5) })) : [];
  const isOrdered = selected.every((item) => order.some(({ name }) => name === item));
  const offset = isOrdered && random.chance(0.4) ? random.int(0, 4) : 0;
  const limit = isOrdered && random.chance(0.4) ? random.int(0, 6) : undefined;

  const rows = evaluate([all], { where: having, order }).map(([row]) => selected.map((item) => row[item]));
  const shown = selected.map(
    (item, i) => items[item].text + (aliases.has(item) && selected.indexOf(item) === i ? ` AS N${item}` : ''),
  );
  const clauses = [
    `SELECT ${isDistinct ? 'DISTINCT ' : ''}${shown}`,
    `FROM ${from.map(({ name }, source) => `${name} ${random.pick(['', 'AS'])} S${source}`)}`,
    where && `WHERE ${where.text}`,
    isGrouped && keys.length > 0 && `GROUP BY ${keys.map((_, item) => refer(item).text)}`,
    having && `HAVING ${having.text}`,
    order.length > 0 && `ORDER BY ${order.map(({ text, descending }) => text + (descending ? ' DESC' : ''))}`,
    limit !== undefined && `LIMIT ${limit}`,
    offset > 0 && `OFFSET ${offset}`,
  ].filter(Boolean);
  const text = (random.chance(0.2) ? random.shuffled(clauses) : clauses).join(' ');
  const expected = (isDistinct ? distinct(rows) : rows).slice(offset).slice(0, limit);
  return { text, parameters: maker.parameters, expected, isOrdered, isGrouped, from };
}

/** Either zero may stand for a group of both. */
const lineOf = (row) => JSON.stringify(row, (_, value) => (typeof value === 'number' ? `${value + 0}` : value));

const isInLeapSecond = (value) => LEAP_SECONDS.some((start) => value >= start && value < start + 1);

/** What grouped queries should meet, told by the values of the answer and the tables in FROM. */
export const CORNERS = {
  'give a null': (values) => values.includes(null),
  'give a NaN': (values) => values.includes(Number.NaN),
  'give a leap second': (values) => values.some(isInLeapSecond),
  'group an empty table': (_, from) => from.some(({ rows }) => rows.length === 0),
  'group several segments': (_, from) =>
    from.some(({ segments }) => segments.filter(({ length }) => length).length > 1),
};

/** Makes one set of tables and checks `count` queries on it. Adds to the counts in `tally`, or throws. */
export async function compareGroups(seed, count, tally) {
  const random = seeded(seed);
  const kernels = new KernelSet();
  const tables = await randomTables(random, kernels);
  const note = (what) => tally.set(what, (tally.get(what) ?? 0) + 1);
  for (let q = 0; q < count; q++) {
    const { text, parameters, expected, isOrdered, isGrouped, from } = randomCase(random, tables);
    const rows = (await (await kernels.query(text, { parameters })).toArray()).map(Object.values);
    const [ours, theirs] = [rows, expected].map((all) => (isOrdered ? all.map(lineOf) : all.map(lineOf).sort()));
    assert.deepEqual(ours, theirs, `seed ${seed}: ${text} with ${lineOf(parameters)}:\n${ours}\nis not\n${theirs}`);
    note('agree with the model');
    if (rows.length > 1) note('have several rows');
    if (!isGrouped) continue;
    note('are grouped');
    for (const [what, isMet] of Object.entries(CORNERS)) if (isMet(expected.flat(), from)) note(what);
  }
  await kernels.close();
}
