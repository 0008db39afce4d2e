// What a command is, and how its arguments are read.
import { parseArgs } from 'node:util';
import { describe } from '../errors.js';
import { TIME_FORMATS } from '../interchange/time-format.js';
import { shownName } from '../io/location.js';
import { expandPatterns } from '../io/node/folders.js';
import type { Stdio } from './stdio.js';
import { UsageError } from './usage-error.js';

export { UsageError };

export interface Option {
  readonly help: string;
  /** What help calls the value. An option with neither this nor `choices` is a switch. */
  readonly value?: string;
  readonly choices?: readonly string[];
  readonly short?: string;
  readonly repeats?: true;
}

export type Options = Readonly<Record<string, Option>>;

type ValueOf<O> = O extends { choices: readonly (infer Choice)[] }
  ? Choice
  : O extends { repeats: true }
    ? string[]
    : O extends { value: string }
      ? string
      : boolean;

export type OptionValues<O extends Options> = { readonly [Name in keyof O]?: ValueOf<O[Name]> };

export interface Command<O extends Options = Options> {
  /** One line, for the list of commands. */
  readonly purpose: string;
  readonly details: string;
  /** Lines that the help shows as they are, such as the outline of a language. */
  readonly guide?: readonly string[];
  /** A last name that ends in `...` stands for one or more, and `[NAME...]` for any number. */
  readonly operands: readonly string[];
  readonly options: O;
  readonly examples: readonly string[];
  /** Resolves to false if it has reported a fault in the data. */
  run(operands: string[], options: OptionValues<O>, stdio: Stdio): Promise<boolean>;
}

/** Gives `run` the types of the options. */
export function defineCommand<const O extends Options>(command: Command<O>): Command<O> {
  return command;
}

export const FORCE = { help: 'replace the output file if it exists' } as const;
export const KERNEL = {
  value: 'FILE',
  repeats: true,
  help: 'a leap seconds, clock or meta-kernel to convert times with',
} as const;
export const TIME = {
  choices: TIME_FORMATS,
  help: 'times as UTC (default), exact ET seconds, UTC by day of year, TDB, or spacecraft clock',
} as const;
export const CLOCK = {
  value: 'NAME',
  help: 'the spacecraft whose clock is meant, by name or code (default: the only one loaded)',
} as const;

/** `kernel` is given by the commands that get their clocks from `--kernel` alone. */
export function checkClock({ time, clock, kernel }: { time?: string; clock?: string; kernel?: string[] }): void {
  if (time === 'sclk' && kernel?.length === 0) throw new UsageError('--time sclk needs --kernel with a clock kernel');
  if (clock !== undefined && time !== 'sclk') throw new UsageError('--clock goes with --time sclk');
}

/** An argument as a message quotes it. A URL given in the wrong place still keeps its secrets. */
export function quoted(argument: string): string {
  return describe(shownName(argument));
}

export function wholeNumber(option: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new UsageError(`--${option} takes a whole number, not ${quoted(text)}`);
}

/** The names in values such as `A,B`. */
export function nameList(lists: readonly string[] | undefined): string[] | undefined {
  return lists?.flatMap((list) => list.split(',')).map((name) => name.trim());
}

/** A hint at the known word that is one slip away from `word`, or that it begins. */
export function suggestion(word: string, known: readonly string[]): string {
  const shortened = (text: string): string[] => [
    text,
    ...Array.from(text, (_, i) => text.slice(0, i) + text.slice(i + 1)),
  ];
  const typed = word.toLowerCase();
  const forms = shortened(typed);
  const near = known.find((name) => name.startsWith(typed) || shortened(name).some((form) => forms.includes(form)));
  return near ? `; did you mean ${near}?` : '';
}

function takesValue({ value, choices }: Option): boolean {
  return value !== undefined || choices !== undefined;
}

function checkValue(flag: string, option: Option, value: string | undefined, isInline: boolean): string | true {
  if (!takesValue(option)) {
    if (value === undefined) return true;
    throw new UsageError(`${flag} takes no value`);
  }
  if (value === undefined || (!isInline && /^--?[a-z]/i.test(value))) throw new UsageError(`${flag} needs a value`);
  if (!option.choices) return value;
  if (option.choices.includes(value.toLowerCase())) return value.toLowerCase();
  throw new UsageError(`${flag} is one of ${option.choices.join(', ')}, not ${quoted(value)}`);
}

/** Gives `undefined` if help is asked for. */
export function readArguments(
  command: Command,
  args: string[],
): { operands: string[]; values: OptionValues<Options> } | undefined {
  const options = Object.entries(command.options).map(([name, option]) => [
    name,
    { type: takesValue(option) ? 'string' : 'boolean', ...(option.short && { short: option.short }) },
  ]);
  // Not strict, so that the messages are ours.
  const { tokens, positionals } = parseArgs({
    args,
    options: Object.fromEntries(options),
    strict: false,
    tokens: true,
  });
  const given = tokens.filter((token) => token.kind === 'option');
  if (given.some(({ rawName }) => rawName === '--help' || rawName === '-h')) return undefined;

  const values: Record<string, unknown> = {};
  for (const { name, rawName, value, inlineValue = false } of given) {
    if (!Object.hasOwn(command.options, name)) {
      const known = Object.keys(command.options).map((option) => `--${option}`);
      throw new UsageError(`there is no option ${rawName}${suggestion(rawName, known)}`);
    }
    const option = command.options[name];
    const checked = checkValue(rawName, option, value, inlineValue);
    values[name] = option.repeats ? [values[name] ?? [], checked].flat() : checked;
  }
  return { operands: positionals, values: values as OptionValues<Options> };
}

/** Operands that name no existing file. */
const LITERAL_OPERANDS = ['QUERY', 'TEXT', 'OUT', 'DIR'];

/** Expands patterns such as `*.bes` where the shell does not, as on Windows, and refuses too few or too many operands. */
export async function readOperands({ operands: names }: Command, given: readonly string[]): Promise<string[]> {
  const operands: string[] = [];
  for (const [i, operand] of given.entries()) {
    for (const found of LITERAL_OPERANDS.includes(names[i]) ? [operand] : await expandPatterns([operand]))
      operands.push(found);
  }
  const missing = names[operands.length];
  if (missing !== undefined && !missing.startsWith('['))
    throw new UsageError(`${missing.replace('...', '')} is missing`);
  if (operands.length > names.length && !names.at(-1)?.includes('...')) {
    throw new UsageError(`${quoted(operands[names.length])} is one argument too many`);
  }
  return operands;
}
