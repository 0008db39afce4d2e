// Binds the literals and parameters of a query to the types of their columns.
import type { Column } from '../../ek/schema/schema.js';
import { describe, EkError, invalidArgument } from '../../errors.js';
import { isList } from '../../math/arguments.js';
import type { Times } from '../catalog.js';
import { MAX_LISTED_VALUES } from '../limits.js';
import type { Constant } from '../plan.js';
import type { QueryParameters } from '../result.js';
import { TIME_UNITS, type TimeUnit } from '../time-units.js';
import { BAD_QUERY, OVER_LIMIT } from './place.js';
import type { Scope } from './scope.js';
import type { ValueSyntax } from './syntax.js';
import { timeValue } from './time-literal.js';

/** A column, or only a type. */
export type ValueType = Pick<Column, 'type'> & { readonly name?: string };

const WANTED = { character: 'a string', double: 'a number', integer: 'a number', time: 'a time in quotes' } as const;

/** Turns the literals and parameters of a query into constants of their columns' types. */
export class ConstantBinder {
  readonly #scope: Scope;
  readonly #times: Times | undefined;
  readonly #parameters: ReadonlyMap<string | number, unknown>;
  #listed = 0;

  constructor(scope: Scope, times: Times | undefined, placeholders: number, parameters?: QueryParameters) {
    this.#scope = scope;
    this.#times = times;
    this.#parameters = byKey(parameters ?? [], placeholders);
  }

  constant(syntax: ValueSyntax, column: ValueType): Constant {
    return this.#convert(this.#given(syntax), syntax, column);
  }

  /** An item of an IN list, where a parameter may be an array or a Set. */
  constants(syntax: ValueSyntax, column: Column): Constant[] {
    const given = this.#given(syntax);
    const isString = given instanceof Uint8Array && column.type === 'character';
    const values = given instanceof Set ? [...given] : isList(given) && !isString ? given : [given];
    this.#listed += values.length;
    if (this.#listed > MAX_LISTED_VALUES) {
      throw this.#scope.fault(syntax, `the IN lists have more than ${MAX_LISTED_VALUES} values`, OVER_LIMIT);
    }
    return Array.from(values, (value) => this.#convert(value, syntax, column));
  }

  rowCount(syntax: ValueSyntax, clause: string): number {
    const given = this.#given(syntax);
    const count = typeof given === 'bigint' ? Number(given) : given;
    if (typeof count === 'number' && Number.isInteger(count) && count >= 0) return count;
    throw this.#scope.fault(syntax, `${clause} needs a whole number, not ${describe(given)}`);
  }

  timeUnit(syntax: ValueSyntax): TimeUnit {
    const given = this.#given(syntax);
    const unit = TIME_UNITS.find((name) => typeof given === 'string' && name === given.toLowerCase());
    if (unit) return unit;
    throw this.#scope.fault(syntax, `the unit must be one of ${TIME_UNITS.join(', ')}, not ${describe(given)}`);
  }

  isNull(syntax: ValueSyntax): boolean {
    return this.#given(syntax) === null;
  }

  /** The type in which values are compared when there is no column to tell. */
  typeOf(syntaxes: readonly ValueSyntax[]): ValueType {
    const given = syntaxes.map((syntax) => this.#given(syntax));
    if (given.some((value) => value instanceof Date)) return { type: 'time' };
    const first = given.find((value) => value !== null);
    return { type: typeof first === 'string' || first instanceof Uint8Array ? 'character' : 'double' };
  }

  #given(syntax: ValueSyntax): unknown {
    if (syntax.kind === 'literal') return syntax.value;
    const { key } = syntax;
    const value = this.#parameters.get(key);
    if (value !== undefined) return value;
    const what = typeof key === 'number' ? `item ${key} of an array` : `property ${key} of an object`;
    const flag = typeof key === 'number' ? 'write :name for --param' : `as --param ${key}=VALUE`;
    const advice = `give it as ${what} in the option \`parameters\`, or ${flag}`;
    throw this.#scope.fault(syntax, `this parameter has no value; ${advice}`);
  }

  #convert(given: unknown, syntax: ValueSyntax, { name, type }: ValueType): Constant {
    const value = typeof given === 'bigint' ? Number(given) : given;
    if (value === null) return null;
    if (type === 'character') {
      if (typeof value === 'string') return value;
      if (value instanceof Uint8Array) return Uint8Array.from(value);
    } else if (typeof value === 'number') {
      // In the text, a number beside a time is more likely a year than an ET, and SPICE refuses it.
      if (type !== 'time' || syntax.kind === 'parameter') return value;
    } else if (type === 'time' && (typeof value === 'string' || value instanceof Date)) {
      try {
        return timeValue(value, this.#times);
      } catch (error) {
        throw error instanceof EkError ? this.#scope.fault(syntax, error.message, error.code) : error;
      }
    }
    const wanted = type === 'time' && syntax.kind === 'parameter' ? 'a time string, a Date or an ET' : WANTED[type];
    const subject = name === undefined ? 'this test' : `${type} column ${name}`;
    throw this.#scope.fault(syntax, `${subject} needs ${wanted}, not ${describe(given)}`);
  }
}

function byKey(parameters: QueryParameters, placeholders: number): Map<string | number, unknown> {
  if (isList(parameters)) {
    if (parameters.length <= placeholders) return new Map(Array.from(parameters).entries());
    throw new EkError(BAD_QUERY, `the query has ${placeholders} ? but was given ${parameters.length} parameters`);
  }
  if (typeof parameters !== 'object') {
    throw invalidArgument(`parameters must be an array or an object, not ${describe(parameters)}`);
  }
  const entries = parameters instanceof Map ? [...parameters] : Object.entries(parameters);
  return new Map(entries.map(([name, value]) => [String(name).replace(/^:/, ''), value]));
}
