// The check of names and types. It also moves every NOT onto the tests, so that later stages meet only AND and OR.
import { CHAR } from '../../das/format/records.js';
import { arrayOf, type Column, columnInfo } from '../../ek/schema/schema.js';
import type { Catalog } from '../catalog.js';
import { combine } from '../conditions.js';
import { MAX_ITEMS } from '../limits.js';
import type { ColumnRef, Condition, Operand, Operator, SortKey } from '../plan.js';
import type { QueryParameters, ResultColumn } from '../result.js';
import { OVER_LIMIT, type QueryPlace } from './place.js';
import { columnOf, Scope, type Source } from './scope.js';
import type { ConditionSyntax, ItemSyntax, OperandSyntax, QuerySyntax, TestSyntax } from './syntax.js';
import { ConstantBinder } from './values.js';

export interface CheckedQuery {
  readonly sources: readonly Source[];
  readonly select: readonly ColumnRef[] | 'count';
  /** For each column of the result, what it is and where the query asks for it. */
  readonly columns: readonly ResultColumn[];
  readonly places: readonly QueryPlace[];
  readonly where?: Condition;
  readonly order: readonly SortKey[];
  readonly limit?: number;
}

const OPPOSITE: Readonly<Record<Operator, Operator>> = {
  '=': '<>',
  '<>': '=',
  '<': '>=',
  '>=': '<',
  '>': '<=',
  '<=': '>',
};

export function check(syntax: QuerySyntax, catalog: Catalog, parameters?: QueryParameters): CheckedQuery {
  const scope = new Scope(syntax, catalog);
  const values = new ConstantBinder(scope, catalog.times, syntax.placeholders, parameters);
  return {
    sources: scope.sources,
    ...selection(scope, syntax.select),
    where: syntax.where && new ConditionChecker(scope, values).check(syntax.where, false),
    order: syntax.order.map(({ column, descending }) => ({ column: scope.resolveScalar(column), descending })),
    limit: syntax.limit && values.rowCount(syntax.limit),
  };
}

function selection(scope: Scope, items: readonly ItemSyntax[]): Pick<CheckedQuery, 'select' | 'columns' | 'places'> {
  const select: ColumnRef[] = [];
  const places: QueryPlace[] = [];
  for (const item of items) {
    if (item.kind === 'count') {
      if (items.length > 1) throw scope.fault(item, 'COUNT(*) must be the only item of SELECT');
      return { select: 'count', columns: [countColumn(scope.sources)], places: [item] };
    }
    if (item.kind === 'column') select.push(scope.resolve(item));
    else {
      for (const source of scope.sourcesFor(item.qualifier)) {
        select.push(...scope.sources[source].table.columns.map((_, position) => scope.reference(source, position)));
      }
    }
    if (select.length > MAX_ITEMS) throw scope.fault(item, `there are more than ${MAX_ITEMS} columns`, OVER_LIMIT);
    while (places.length < select.length) places.push(item);
  }
  return { select, columns: resultColumns(scope.sources, select), places };
}

function countColumn(sources: readonly Source[]): ResultColumn {
  const most = sources.reduce((product, { table }) => product * table.rowCount, 1);
  const type = most < 2 ** 31 ? 'integer' : 'double';
  return columnInfo({ name: 'COUNT', type, length: 1, size: 1, indexed: false, nullable: false, fixedCount: false });
}

/** A name that two tables supply is qualified, and one that still repeats is numbered. */
function resultColumns(sources: readonly Source[], select: readonly ColumnRef[]): ResultColumn[] {
  const suppliers = new Map<string, Set<number>>();
  for (const ref of select) {
    const { name } = columnOf(sources, ref);
    suppliers.set(name, (suppliers.get(name) ?? new Set<number>()).add(ref.source));
  }
  const uses = new Map<string, number>();
  return select.map((ref) => {
    const column = columnOf(sources, ref);
    let name = suppliers.get(column.name)?.size === 1 ? column.name : ref.name;
    for (let earlier = uses.get(name); earlier; earlier = uses.get(name)) {
      uses.set(name, earlier + 1);
      name = `${name}:${earlier + 1}`;
    }
    uses.set(name, 1);
    return Object.freeze({ ...columnInfo(column), name, table: sources[ref.source].table.name, column: column.name });
  });
}

const family = ({ type }: Column): string => (type === 'integer' ? 'double' : type);

class ConditionChecker {
  readonly #scope: Scope;
  readonly #values: ConstantBinder;

  constructor(scope: Scope, values: ConstantBinder) {
    this.#scope = scope;
    this.#values = values;
  }

  check(syntax: ConditionSyntax, negated: boolean): Condition {
    if (syntax.kind === 'not') return this.check(syntax.term, !negated);
    if (syntax.kind === 'test') return this.#test(syntax, negated);
    const terms = syntax.terms.map((term) => this.check(term, negated));
    return combine((syntax.kind === 'and') !== negated ? 'and' : 'or', terms) as Condition;
  }

  #test(syntax: TestSyntax, negated: boolean): Condition {
    const { operator, operands } = syntax;
    const column = this.#scope.resolveScalar(syntax.column);
    const left = columnOf(this.#scope.sources, column);
    const compare = (asked: Operator, operand: OperandSyntax): Condition => ({
      kind: 'compare',
      column,
      operator: negated ? OPPOSITE[asked] : asked,
      operand: this.#operand(operand, left),
    });
    switch (operator) {
      case 'LIKE': {
        if (arrayOf(left.type) !== CHAR) {
          throw this.#scope.fault(syntax.column, `LIKE needs a character column; ${left.name} is of type ${left.type}`);
        }
        const pattern = this.#operand(operands[0], left);
        if ('value' in pattern && pattern.value === null) throw this.#scope.fault(operands[0], 'the pattern is null');
        return { kind: 'like', column, pattern, negated };
      }
      case 'BETWEEN':
        return { kind: 'between', column, bounds: operands.map((bound) => this.#operand(bound, left)), negated };
      case 'IN': {
        const values = operands.flatMap((item) => (item.kind === 'column' ? [] : this.#values.constants(item, left)));
        const terms = operands.filter(({ kind }) => kind === 'column').map((item) => compare('=', item));
        if (terms.length < operands.length) terms.push({ kind: 'in', column, values, negated });
        return combine(negated ? 'and' : 'or', terms) as Condition;
      }
      default:
        return compare(operator, operands[0]);
    }
  }

  #operand(syntax: OperandSyntax, left: Column): Operand {
    if (syntax.kind !== 'column') return { value: this.#values.constant(syntax, left) };
    const ref = this.#scope.resolveScalar(syntax);
    const right = columnOf(this.#scope.sources, ref);
    if (family(left) === family(right)) return ref;
    const what = `${left.type} column ${left.name} cannot be compared with ${right.type} column ${right.name}`;
    throw this.#scope.fault(syntax, what);
  }
}
