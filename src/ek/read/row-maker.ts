import type { Row, Value } from '../schema.js';

/** Makes `count` rows from a list of values for each column. */
export type RowMaker = (columns: readonly ArrayLike<Value>[], count: number) => Row[];

const KEPT = 64;
const makers = new Map<string, RowMaker>();

/** An object literal is several times quicker than setting properties by name. The names enter it only as JSON. */
function compiled(names: readonly string[]): RowMaker {
  const lists = names.map((_, c) => `const c${c} = columns[${c}];`).join('');
  const fields = names.map((name, c) => `${JSON.stringify(name)}: c${c}[i]`).join();
  const body = `${lists} const rows = new Array(count); for (let i = 0; i < count; i++) rows[i] = {${fields}}; return rows;`;
  return new Function('columns', 'count', body) as RowMaker;
}

function plain(names: readonly string[]): RowMaker {
  return (columns, count) =>
    Array.from({ length: count }, (_, i) => Object.fromEntries(names.map((name, c) => [name, columns[c][i]])));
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
