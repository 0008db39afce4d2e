// Joins on ranges and intervals: that they find each pair once, and look at few others.
import assert from 'node:assert/strict';
import { test } from 'uvu';
import { formatPlan } from '../../dist/index.js';
import { Filter } from '../../dist/query/run/filter.js';
import { rejectsWith } from '../support/assert.js';
import { seeded } from '../support/random.js';
import { evaluate } from './model.js';
import { ekOf, range, rowsOf, valuesOf } from './support.js';

const integer = { type: 'integer', nullable: true };
const double = { type: 'double', nullable: true };
const SCHEMA = { ID: integer, K: integer, A: double, B: integer };

test('random inequalities between two tables give the pairs of brute force', async () => {
  const random = seeded(7);
  const value = () => (random.chance(0.1) ? null : random.int(0, 12));
  const row = (ID) => ({ ID, K: value() % 2, A: random.chance(0.05) ? Number.NaN : value(), B: value() });
  const tables = [range(37, row), range(21, row)];
  const ek = await ekOf(['X', SCHEMA, tables[0]], ['Y', SCHEMA, tables[1]]);
  const column = (source) => ({ source, name: random.pick(['A', 'A', 'B', 'B', 'ID']) });
  const link = () => {
    const own = random.int(0, 1);
    const op = random.pick(['<', '<=', '>', '>=', 'BETWEEN']);
    const second = random.pick([column(1 - own), column(1 - own), column(own), { value: 6 }]);
    return { op, column: column(own), operands: [column(1 - own), ...(op === 'BETWEEN' ? [second] : [])] };
  };
  const sameKey = { op: '=', column: { source: 0, name: 'K' }, operands: [{ source: 1, name: 'K' }] };
  const sameEnd = { op: '=', column: { source: 0, name: 'B' }, operands: [{ source: 1, name: 'A' }] };
  const all = () => ({ op: 'AND', terms: range(random.int(1, 3), link) });
  const operand = ({ source, name, value }) => value ?? `${'XY'[source]}.${name}`;
  const spell = ({ op, terms, column, operands }) =>
    terms ? `(${terms.map(spell).join(` ${op} `)})` : `${operand(column)} ${op} ${operands.map(operand).join(' AND ')}`;

  for (let q = 0; q < 300; q++) {
    const keys = random.pick([[], [], [sameKey], [{ op: 'OR', terms: [sameKey, sameEnd] }]]);
    const where = { op: 'AND', terms: [...keys, random.chance(0.3) ? { op: 'OR', terms: [all(), all()] } : all()] };
    const text = `SELECT X.ID, Y.ID FROM X, Y WHERE ${spell(where)} ORDER BY X.ID, Y.ID`;
    const expected = evaluate(tables, { where }).map(([x, y]) => [x.ID, y.ID]);
    assert.deepEqual((await rowsOf(ek, text)).map(Object.values), expected, text);
  }
});

test('doubles meet integer keys only where they are equal, and null meets null', async () => {
  const doubles = [-0, 1.5, Number.NaN, null, 2 ** 32 + 1, -(2 ** 31), 2 ** 31, Infinity, 1];
  const ek = await ekOf(
    ['X', SCHEMA, doubles.map((A, ID) => ({ ID, K: 0, A, B: 0 }))],
    ['Y', SCHEMA, [null, 0, 1, -(2 ** 31), 1].map((K, ID) => ({ ID, K, A: 0, B: 0 }))],
  );
  const text = 'SELECT X.ID, Y.ID FROM X, Y WHERE X.A = Y.K ORDER BY X.ID, Y.ID';
  assert.equal((await ek.explain(text)).joins[0].scan.table, 'Y');
  assert.equal((await rowsOf(ek, text)).map(Object.values).join(' '), '0,1 3,0 5,3 8,2 8,4');
});

/** The count that a query gives, and how many rows and pairs it put to a filter. */
async function measured(ek, from) {
  const { apply } = Filter.prototype;
  let tested = 0;
  Filter.prototype.apply = function (frame) {
    tested += frame.length;
    return apply.call(this, frame);
  };
  try {
    const [count] = await valuesOf(ek, `SELECT COUNT(*) FROM ${from}`);
    return { count, tested };
  } finally {
    Filter.prototype.apply = apply;
  }
}

test('the pairs that are tested grow with the answer, not with the product', async () => {
  const N = 3000;
  const events = range(10 * N, (ID) => ({ ID, K: ID % 4, A: ID, B: ID }));
  const passes = range(N, (ID) => ({ ID, K: ID % 4, A: 10 * ID, B: 10 * ID + 7 }));
  // One long interval comes first, among short ones that each overlap two neighbours.
  const spans = range(N, (ID) => ({ ID, K: 0, A: ID, B: ID === 0 ? N : ID + 1 }));
  const nulls = range(N, (ID) => ({ ID, K: null, A: null, B: null }));
  const ek = await ekOf(['E', SCHEMA, events], ['P', SCHEMA, passes], ['S', SCHEMA, spans], ['N', SCHEMA, nulls]);
  const overlaps = N + 2 * (N - 1) + 2 * (N - 2);
  for (const [from, expected] of [
    ['E, P WHERE E.K = P.K AND E.A BETWEEN P.A AND P.B', 2 * N],
    ['P, E WHERE P.A <= E.A AND E.A < P.B AND P.K = E.K', 2 * N - N / 4],
    ['E, P, P Q WHERE E.A BETWEEN P.A AND P.B AND E.B BETWEEN Q.B AND Q.A', 8 * N],
    ['S X, S Y WHERE X.A <= Y.B AND Y.A <= X.B', overlaps],
    ['S X, S Y WHERE X.ID < Y.ID AND X.A <= Y.B AND Y.A <= X.B', (overlaps - N) / 2],
    ['S X, S Y WHERE X.K = Y.K AND X.A < Y.B AND Y.A < X.B', N + 2 * (N - 1)],
    ['S X, S Y WHERE X.A BETWEEN Y.A AND Y.B OR Y.A BETWEEN X.A AND X.B', overlaps],
    ['N X, N Y WHERE X.K = Y.K AND X.A < Y.B AND Y.A < X.B', 0],
    ['S, N WHERE S.A <= N.B AND N.A <= S.B', 0],
  ]) {
    const { count, tested } = await measured(ek, from);
    assert.equal(count, expected, from);
    assert.ok(tested < 50 * N, `${from} tested ${tested}`);
  }
  assert.match(
    formatPlan(await ek.explain('SELECT X.ID FROM S X, S Y WHERE X.K = Y.K AND X.A < Y.B AND Y.A < X.B')),
    /match: hash on X.K = Y.K, then sorted on Y.B from X.A with a tree for Y.A < X.B\n/,
  );
});

test('a sort of too many rows is refused long before they are all gathered', async () => {
  const ek = await ekOf(['T', SCHEMA, range(9000, (ID) => ({ ID, K: 1, A: 0, B: 0 }))]);
  for (const where of ['', 'WHERE X.K = Y.K']) {
    const before = process.resourceUsage().maxRSS;
    const sorted = rowsOf(ek, `SELECT X.ID FROM T X, T Y ${where} ORDER BY Y.ID`);
    await rejectsWith(sorted, 'EKERNEL(LIMIT)', /ORDER BY would hold more than/);
    // All of them would take 768 MiB.
    assert.ok(process.resourceUsage().maxRSS - before < 200 * 1024);
  }
});

test.run();
