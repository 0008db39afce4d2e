// Random tables and queries, answered by the engine, by brute force and, where it is sound, by CSPICE.
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { KernelSet } from '../../dist/index.js';
import { createSpice } from '../../dist/spice/index.js';
import { cspice, findRows } from '../judge/cspice.js';
import * as pool from '../judge/kernel-pool.js';
import { seeded } from '../support/random.js';
import { appendSegment, loadSegment } from '../support/random-tables.js';
import { scratchPath } from '../support/scratch.js';
import { vectors } from '../vectors/load.js';
import { byKeys, evaluate } from './model.js';
import { assertSound, range } from './support.js';

const WORDS = ['', 'a', 'a\t', 'ab', 'AB', ' ab', 'b', 'ba', 'abab', "it's", 'a*', '%b', 'é', 'a b'];
const PATTERNS = ['*', '%', ' ', 'a*', '*B', '*a*b*', '%%', 'a%*', '*%b', ' ab ', '**a', 'ab*ab', '%*%', 'w1*', '*2%'];
const SPELLINGS = { '=': 'EQ IS', '<>': '!= ^= NE', '<': 'LT', '<=': 'LE', '>': 'GT', '>=': 'ge' };
/** Indexes of doubles and times are used only in segments of at least this many rows. */
const HUGE = 16_384;
const family = ({ type }) => (type === 'integer' ? 'double' : type);

/** `spread` is roughly how many different values a column has. Numbers are exact in SPICE's conversion too. */
function randomScalar(random, { type }, spread) {
  const n = random.int(-2, spread);
  if (type === 'character') return n < WORDS.length - 2 ? WORDS[n + 2] : `w${n}`;
  if (type === 'double') return random.chance(0.5) ? n : n + 0.5;
  return type === 'time' ? n * 60 : n;
}

function randomTable(random, name, { large, segmentCount, isHuge }) {
  const fixedCount = random.chance(0.25);
  const columns = [
    { name: 'ID', type: 'integer', size: 1, indexed: random.chance(0.5) },
    ...['integer', 'double', 'time', 'character', 'character'].map((type, c) => ({
      name: `C${c}`,
      type,
      size: 1,
      length: fixedCount || random.chance(0.5) ? 8 : 'variable',
      indexed: random.chance(large ? 0.8 : 0.4) || isHuge,
      nullable: random.chance(0.6),
      spread: random.pick(large ? [12, 300, 300] : [3, 12]),
    })),
    ...(fixedCount ? [] : [{ name: 'LIST', type: 'integer', size: 'variable', nullable: true }]),
  ];
  let id = 0;
  const cell = (column) => {
    if (column.name === 'ID') return id++;
    if (column.nullable && random.chance(0.15)) return null;
    return column.size === 1 ? randomScalar(random, column, column.spread) : range(random.int(1, 3), (i) => id + i);
  };
  const segments = range(segmentCount, () => {
    const count = large
      ? random.int(300, 1300) + (isHuge ? HUGE : 0)
      : random.int(fixedCount || random.chance(0.7) ? 1 : 0, 9);
    return range(count, () => Object.fromEntries(columns.map((column) => [column.name, cell(column)])));
  });
  return { name, columns, fixedCount, segments, rows: segments.flat(), large };
}

/** Two files. Segments of a table go to them in order, each with its columns in an order of its own. */
async function writeFiles(random, tables) {
  const spice = createSpice();
  const paths = [];
  for (const file of [0, 1]) {
    const segments = tables.flatMap((table) =>
      table.segments.slice(2 * file, 2 * file + 2).map((rows) => [table, rows]),
    );
    if (segments.length === 0) continue;
    paths.push(scratchPath());
    const handle = await spice.ekopn(paths.at(-1), 'random', 0);
    for (const [{ name, columns, fixedCount }, rows] of segments) {
      const add =
        fixedCount || rows.length > HUGE || (rows.length > 0 && random.chance(0.6)) ? loadSegment : appendSegment;
      await add(spice, handle, name, random.shuffled(columns), rows, fixedCount);
    }
    await spice.ekcls(handle);
    await assertSound(paths.at(-1));
  }
  return paths;
}

/** With `extended`, the query may use what CSPICE lacks. */
function randomQuery(random, tables, extended) {
  const small = tables.filter(({ large }) => !large);
  const joins = tables[0].rows.length > HUGE ? [...range(11, () => 0), 1] : tables[0].large ? [0, 0, 1] : [0, 1, 1, 2];
  const others = range(random.pick(joins), () => random.pick(small));
  const from = random.shuffled([tables[0], ...others]);
  const scalars = from.flatMap(({ columns }, source) =>
    columns.filter(({ size }) => size === 1).map((column) => ({ ...column, source })),
  );
  const operandFor = (column, columnChance) => {
    const alike = scalars.filter((other) => family(other) === family(column));
    const across = alike.filter(({ source }) => source !== column.source);
    if (random.chance(columnChance)) return random.pick(across.length > 0 && random.chance(0.8) ? across : alike);
    const like = column.type === 'integer' && random.chance(0.15) ? { type: 'double' } : column;
    return { value: randomScalar(random, like, column.spread ?? from[column.source].rows.length), type: column.type };
  };
  const test = () => {
    const column = random.pick(scalars);
    const not = random.chance(0.25);
    const columnChance = from.length > 1 ? 0.5 : 0.1;
    const operands = (count, chance = columnChance) => range(count, () => operandFor(column, chance));
    const op = random.pick([
      ...Object.keys(SPELLINGS),
      '=',
      '=',
      '=',
      'BETWEEN',
      'BETWEEN',
      'LIKE',
      'LIKE',
      'NULL',
      'IN',
    ]);
    if (op === 'NULL') return { op: not ? '<>' : '=', column, operands: [{ value: null }] };
    if (op === 'BETWEEN') return { op, column, not, operands: operands(2) };
    if (op === 'IN' && extended)
      return { op, column, not, operands: [...operands(random.int(1, 3), 0.1), ...(not ? [{ value: null }] : [])] };
    if (op === 'LIKE' && column.type === 'character') {
      return { op, column, not, operands: random.chance(0.3) ? operands(1, 1) : [{ value: random.pick(PATTERNS) }] };
    }
    return { op: op in SPELLINGS ? op : '=', column, operands: operands(1) };
  };
  const condition = (depth) => {
    if (depth === 0 || random.chance(0.3)) return test();
    const op = random.pick(['AND', 'AND', 'AND', 'OR', 'OR', 'NOT']);
    return { op, terms: range(op === 'NOT' ? 1 : random.int(2, extended ? 3 : 2), () => condition(depth - 1)) };
  };
  const anyColumn = () => {
    const source = random.int(0, from.length - 1);
    return { ...random.pick(from[source].columns), source };
  };
  return {
    from,
    select: [...from.map((_, source) => ({ source, name: 'ID', size: 1 })), ...range(random.int(0, 3), anyColumn)],
    where: random.chance(0.9) ? condition(random.int(0, extended ? 3 : 2)) : undefined,
    order: range(random.pick([0, 0, 1, 2]), () => ({ ...random.pick(scalars), descending: random.chance(0.5) })),
    limit: extended && random.chance(0.4) ? random.int(0, 20) : undefined,
  };
}

function spell(random, { from, select, where, order, limit }, extended) {
  const column = ({ source, name }) => (from.length > 1 || random.chance(0.2) ? `S${source}.${name}` : name);
  const operand = (given) => {
    const { value, type } = given;
    if (value === undefined) return column(given);
    if (typeof value === 'string') return `'${value.replaceAll("'", "''") || (extended ? '' : ' ')}'`;
    if (value === null || type !== 'time') return String(value);
    // ET is seconds from noon on the calendar of TDB, which has no leap seconds.
    return `'${new Date(Date.UTC(2000, 0, 1, 12, 0, value)).toISOString().slice(0, 19).replace('T', ' ')} TDB'`;
  };
  const condition = ({ op, terms, column: left, operands, not }) => {
    if (terms) return op === 'NOT' ? `NOT (${condition(terms[0])})` : `(${terms.map(condition).join(` ${op} `)})`;
    const word = op in SPELLINGS ? random.pick([op, op, ...SPELLINGS[op].split(' ')]) : `${not ? 'NOT ' : ''}${op}`;
    const right = operands.map(operand);
    return `${column(left)} ${word} ${op === 'IN' ? `(${right})` : right.join(' AND ')}`;
  };
  const clauses = [
    `SELECT ${select.map(column).join(', ')}`,
    `from ${from.map(({ name }, source) => `${name} S${source}`).join(', ')}`,
    where && `WHERE ${condition(where)}`,
    order.length > 0 && `ORDER BY ${order.map((key) => `${column(key)} ${key.descending ? 'DESC' : 'ASC'}`)}`,
    limit !== undefined && `LIMIT ${limit}`,
  ].filter(Boolean);
  return (random.chance(0.2) ? random.shuffled(clauses) : clauses).join(' ');
}

/** The defect of CSPICE that the query may meet, if any. */
function defectOf({ from, where }) {
  const tests = [];
  let branches = false;
  const visit = ({ op, terms, ...test }, negated) => {
    branches ||= op === 'BETWEEN' || op === (negated ? 'AND' : 'OR');
    if (terms) for (const term of terms) visit(term, negated !== (op === 'NOT'));
    else tests.push(test);
  };
  if (where) visit(where, false);
  const lookups = tests.filter(({ column, operands }) => column.indexed && operands.some((o) => 'value' in o));
  const isFraction = ({ value }) => typeof value === 'number' && !Number.isInteger(value);
  if (branches && from.some(({ segments }) => segments.length > 1)) return 'Q1';
  if (lookups.some(({ column, operands }) => column.type === 'integer' && operands.some(isFraction))) return 'Q2';
  return lookups.some(({ column }) => from[column.source].segments.some(({ length }) => length === 0))
    ? 'Q4'
    : undefined;
}

/** `rows` are arrays of values. `exact` asks for the model's very order; otherwise ties may fall in any. */
function assertAnswer(rows, query, combinations, exact, message) {
  const { from, select, order, limit } = query;
  const project = (combination) => select.map(({ source, name }) => combination[source][name]);
  const expected = combinations.slice(0, limit);
  if (exact) return assert.deepEqual(rows, expected.map(project), message);
  const remaining = new Map(combinations.map((rows) => [JSON.stringify(project(rows)), rows]));
  assert.equal(rows.length, expected.length, message);
  for (const [i, row] of rows.entries()) {
    assert.ok(remaining.delete(JSON.stringify(row)), `${message}: row ${JSON.stringify(row)} is wrong or repeated`);
    const combination = from.map((table, source) => table.rows[row[source]]);
    assert.ok(byKeys(order)(combination, expected[i]) === 0, `${message}: row ${i} is out of order`);
  }
}

/**
 * Makes one set of tables and checks `count` queries on it. Adds to the counts in `tally`, or throws. With
 * `isHuge`, the first table of an odd seed has long segments, and an index on each column.
 */
export async function compareQueries(seed, count, { withCspice, tally, isHuge = false }) {
  const random = seeded(seed);
  const isSplit = random.chance(0.6) && !isHuge;
  const tables = ['T', 'U', 'V'].map((name, t) =>
    randomTable(random, name, {
      large: t === 0 && seed % 2 === 1,
      isHuge: isHuge && t === 0,
      segmentCount: isSplit ? random.int(1, 3) : 1,
    }),
  );
  const paths = await writeFiles(random, tables);
  const kernels = new KernelSet({
    maxOpenFiles: random.int(1, 2),
    cacheSize: random.pick([isHuge ? 2 ** 20 : 8192, 2 ** 24]),
  });
  for (const path of paths) await kernels.load(path);
  if (withCspice) pool.loadOnly(vectors('time').leapseconds);
  const handles = withCspice ? paths.map((path) => cspice.eklef(path)) : [];
  const note = (what) => tally.set(what, (tally.get(what) ?? 0) + 1);
  try {
    for (let q = 0; q < count; q++) {
      const extended = random.chance(0.25);
      const query = randomQuery(random, tables, extended);
      const text = spell(random, query, extended);
      const combinations = evaluate(
        query.from.map(({ rows }) => rows),
        query,
      );
      const rows = (await (await kernels.query(text)).toArray()).map(Object.values);
      assertAnswer(rows, query, combinations, query.from.length === 1, `seed ${seed}: ${text}`);
      const counting = spell(random, { ...query, limit: undefined }, true).replace(
        /SELECT [\w.]+(, [\w.]+)*/,
        'SELECT COUNT(*)',
      );
      assert.deepEqual(await (await kernels.query(counting)).toArray(), [{ COUNT: combinations.length }], counting);
      note('agree with brute force');
      if (rows.length > 0) note('have rows');
      const { scan } = await kernels.explain(text);
      if (scan.lookup?.column) note(`look up ${kernels.table(scan.table).columns[scan.lookup.column.position].type}`);
      if (!withCspice) continue;

      const excuse = extended ? 'an extension' : defectOf(query);
      note(excuse ? `kept from CSPICE for ${excuse}` : 'agree with CSPICE');
      if (excuse) continue;
      const theirs = findRows(text).map((row) =>
        row.map((cell, c) => (query.select[c].size === 1 ? (cell?.[0] ?? null) : cell)),
      );
      assertAnswer(theirs, query, combinations, false, `CSPICE, seed ${seed}: ${text}`);
    }
  } finally {
    for (const handle of handles) cspice.ekuef(handle);
    await kernels.close();
    for (const path of paths) rmSync(path);
  }
}
