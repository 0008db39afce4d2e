// Makes row objects from the values of their columns.
import type { Row, Value } from '../schema/schema.js';

export interface RowMaker {
  /** Makes a row from a value for each column. */
  one(values: readonly Value[]): Row;
  /** Makes `count` rows from a list of values for each column. */
  many(columns: readonly ArrayLike<Value>[], count: number): Row[];
}

const KEPT = 64;
/** Safe to share: a maker depends on nothing but its names. */
const makers = new Map<string, RowMaker>();

/** An object literal is several times quicker than setting properties by name. The names enter it only as JSON. */
function compiled(names: readonly string[]): RowMaker {
  const literal = (value: (c: number) => string): string =>
    `{${names.map((name, c) => `${JSON.stringify(name)}: ${value(c)}`).join()}}`;
  const lists = names.map((_, c) => `const c${c} = columns[${c}];`).join('');
  const loop = `for (let i = 0; i < count; i++) rows[i] = ${literal((c) => `c${c}[i]`)};`;
  return new Function(`return {
    one(values) { return ${literal((c) => `values[${c}]`)}; },
    many(columns, count) { ${lists} const rows = new Array(count); ${loop} return rows; },
  };`)();
}

function plain(names: readonly string[]): RowMaker {
  const one = (values: readonly Value[]): Row => Object.fromEntries(names.map((name, c) => [name, values[c]]));
  return { one, many: (columns, count) => Array.from({ length: count }, (_, i) => one(columns.map((own) => own[i]))) };
}

/** Rows from one maker all have one shape, which keeps the caller's code fast too. Names are in upper case. */
export function rowMaker(names: readonly string[]): RowMaker {
  const key = JSON.stringify(names);
  let maker = makers.get(key);
  if (maker) return maker;
  try {
    maker = compiled(names);
  } catch {
    // A content security policy may forbid making code.
    maker = plain(names);
  }
  if (makers.size === KEPT) makers.clear();
  makers.set(key, maker);
  return maker;
}
