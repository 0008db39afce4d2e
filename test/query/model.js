// A brute-force evaluator, written from the rules of the language alone. It shares no code with the engine.
// A condition is { op, terms } for AND, OR and NOT, or a test { op, column, operands, not, any }.
// An operand is a column { source, name } or a constant { value }.

const remembering =
  (make, known = new Map()) =>
  (key) =>
    known.get(key) ?? known.set(key, make(key)).get(key);

/** A character for each byte of the text. */
const bytesOf = remembering((text) => Buffer.from(text).toString('latin1'));
const significant = (text) => bytesOf(text).slice(0, 1024);

export function compare(a, b) {
  if (a === null || b === null) return (a === null ? 0 : 1) - (b === null ? 0 : 1);
  if (typeof a === 'number') {
    if (Number.isNaN(a) || Number.isNaN(b)) return Number.isNaN(a) - Number.isNaN(b);
    return a < b ? -1 : a > b ? 1 : 0;
  }
  const length = Math.max(significant(a).length, significant(b).length);
  const [x, y] = [significant(a).padEnd(length), significant(b).padEnd(length)];
  return x < y ? -1 : x > y ? 1 : 0;
}

const folded = remembering((bytes) =>
  bytes.replace(/^ +| +$/g, '').replace(/[a-z]/g, (letter) => letter.toUpperCase()),
);

const expressionOf = remembering((pattern) => {
  const pieces = [...folded(significant(pattern))].map(
    (c) => ({ '*': '.*', '%': '.' })[c] ?? `\\x${c.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
  return new RegExp(`^${pieces.join('')}$`, 's');
});

/** An array of strings is joined, and then counts whole. */
function like(value, pattern) {
  return expressionOf(pattern ?? '').test(
    folded(Array.isArray(value) ? bytesOf(value.join(' ')) : significant(value ?? '')),
  );
}

const HOLDS = {
  '=': (order) => order === 0,
  '<>': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
  BETWEEN: (a, b) => (a >= 0 && b <= 0) || (a <= 0 && b >= 0),
  IN: (...orders) => orders.includes(0),
};

const valueIn = (rows, operand) => ('value' in operand ? operand.value : rows[operand.source][operand.name]);

/** True, false, or undefined for a null under a literal pattern, which no NOT can make true. */
function truth(condition, rows) {
  const { op, terms, operands, not = false, any = false } = condition;
  if (terms) {
    const truths = terms.map((term) => truth(term, rows));
    if (op === 'NOT') return truths[0] === undefined ? undefined : !truths[0];
    if (truths.includes(op === 'OR')) return op === 'OR';
    return truths.includes(undefined) ? undefined : op === 'AND';
  }
  const value = valueIn(rows, condition.column);
  if (any) return (value ?? []).some((element) => truth({ op, column: { value: element }, operands, not }, rows));
  if (op !== 'LIKE') return HOLDS[op](...operands.map((operand) => compare(value, valueIn(rows, operand)))) !== not;
  return value === null && 'value' in operands[0] ? undefined : like(value, valueIn(rows, operands[0])) !== not;
}

/** Orders combinations of rows as ORDER BY does. */
export const byKeys = (order) => (a, b) =>
  order.reduce((found, key) => found || compare(valueIn(a, key), valueIn(b, key)) * (key.descending ? -1 : 1), 0);

/** The combinations that pass, each as an array with a row of each table, in nested order and then stably sorted. */
export function evaluate(tables, { where, order = [] }) {
  const all = tables.reduce((sofar, rows) => sofar.flatMap((start) => rows.map((row) => [...start, row])), [[]]);
  return all.filter((rows) => !where || truth(where, rows)).sort(byKeys(order));
}

const sameness = (values) =>
  JSON.stringify(values, (_, value) => (typeof value === 'number' ? `n${value + 0}` : value));

/** The first of each kind. */
export function distinct(items, valuesOf = (item) => item) {
  const seen = new Set();
  return items.filter((item) => !seen.has(sameness(valuesOf(item))) && seen.add(sameness(valuesOf(item))));
}

const sum = (values) => values.reduce((a, b) => a + b, 0);

const AGGREGATES = {
  COUNT: ({ length }) => length,
  MIN: (values) => values.toSorted(compare)[0],
  MAX: (values) => values.toSorted(compare).at(-1),
  SUM: sum,
  AVG: (values) => sum(values) / values.length,
};

/** An aggregate is { aggregate, column, distinct }, and `COUNT(*)` has no column. */
function aggregated({ aggregate, column, distinct: isDistinct }, members) {
  const values = members.map((rows) => (column ? valueIn(rows, column) : 1)).filter((value) => value !== null);
  return values.length === 0 && aggregate !== 'COUNT'
    ? null
    : AGGREGATES[aggregate](isDistinct ? distinct(values) : values);
}

/** A row for each group, with a value for each of `items`, which are keys and aggregates. */
export function grouped(combinations, keys, items) {
  const groups = new Map(keys.length === 0 ? [[sameness([]), []]] : []);
  for (const rows of combinations) {
    const key = sameness(keys.map((column) => valueIn(rows, column)));
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(rows);
  }
  return [...groups.values()].map((members) =>
    items.map((item) => (item.aggregate ? aggregated(item, members) : valueIn(members[0], item))),
  );
}
