// Checks the items of SELECT, and gives each column of the result a key of its own.
import { columnInfo } from '../../ek/schema/schema.js';
import { isAggregate } from '../conditions.js';
import { MAX_ITEMS } from '../limits.js';
import type { ResultColumn } from '../result.js';
import type { Expression, ExpressionChecker } from './expressions.js';
import { OVER_LIMIT, type QueryPlace } from './place.js';
import type { Scope } from './scope.js';
import type { ItemSyntax, Name } from './syntax.js';

/** A column of the result. */
export interface Item {
  readonly expression: Expression;
  readonly place: QueryPlace;
  readonly column: ResultColumn;
  readonly hasAlias: boolean;
}

interface Asked extends Pick<Item, 'expression' | 'place'> {
  readonly alias?: Name;
}

/** A name that two tables supply is qualified, and one that still repeats is numbered. */
export function checkItems(syntax: readonly ItemSyntax[], scope: Scope, expressions: ExpressionChecker): Item[] {
  const asked = expand(syntax, scope, expressions);
  const uses = new Map<string, number>();
  const suppliers = new Map<string, Set<number>>();
  for (const { expression, alias } of asked) {
    if (alias && uses.has(alias.text)) throw scope.fault(alias, `two columns are given the name ${alias.text}`);
    if (alias) uses.set(alias.text, 1);
    if (alias || isAggregate(expression)) continue;
    const { name } = scope.column(expression);
    suppliers.set(name, (suppliers.get(name) ?? new Set<number>()).add(expression.source));
  }
  return asked.map(({ expression, place, alias }) => {
    const info = columnInfo(expressions.column(expression));
    const isStored = !isAggregate(expression) && !scope.untruncated(expression);
    const isShared = isStored && suppliers.get(info.name)?.size !== 1;
    const name = alias?.text ?? unusedName(isShared ? expression.name : info.name, uses);
    const origin = isStored && { table: scope.sources[expression.source].table.name, column: info.name };
    return { expression, place, column: Object.freeze({ ...info, name, ...origin }), hasAlias: !!alias };
  });
}

function expand(syntax: readonly ItemSyntax[], scope: Scope, expressions: ExpressionChecker): Asked[] {
  const asked: Asked[] = [];
  for (const place of syntax) {
    if (place.kind === 'all') {
      for (const source of scope.sourcesFor(place.qualifier)) {
        const { columns } = scope.sources[source].table;
        asked.push(...columns.map((_, position) => ({ expression: scope.reference(source, position), place })));
      }
    } else {
      asked.push({ expression: expressions.check(place), place, alias: place.alias });
    }
    if (asked.length > MAX_ITEMS) throw scope.fault(place, `there are more than ${MAX_ITEMS} columns`, OVER_LIMIT);
  }
  return asked;
}

function unusedName(wanted: string, uses: Map<string, number>): string {
  let name = wanted;
  for (let earlier = uses.get(name); earlier; earlier = uses.get(name)) {
    uses.set(name, earlier + 1);
    name = `${name}:${earlier + 1}`;
  }
  uses.set(name, 1);
  return name;
}
