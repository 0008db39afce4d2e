// Works out which files a meta-kernel lists.
import { describe, EkError } from '../errors.js';
import { BEGIN_DATA, BEGIN_TEXT } from './assignments.js';
import { type Assignment, type FileList, faultAt } from './kernel.js';
import { KernelPool } from './pool.js';

const META_VARIABLES = ['KERNELS_TO_LOAD', 'PATH_SYMBOLS', 'PATH_VALUES'];
/** The longest that SPICE's pool can hold. */
const MAX_SYMBOL_LENGTH = 80;
/** No file system takes a longer path; the bound stops symbols from multiplying a small file into a huge name. */
const MAX_PATH_LENGTH = 32_767;
const SYMBOLS_SHOWN = 10;

/** Whether the assignment directs loading. Such variables make a meta-kernel, and do not stay in the pool. */
export function isMetaAssignment({ name }: Assignment): boolean {
  return META_VARIABLES.includes(name);
}

/** The files that a meta-kernel lists, with continued strings joined and path symbols replaced. */
export function listedFiles(file: string, assignments: readonly Assignment[]): FileList {
  const pool = new KernelPool([{ file, assignments }]);
  const [names, symbols, paths] = META_VARIABLES.map((variable) => {
    if (pool.numbers(variable))
      throw new EkError('SPICE(TYPEMISMATCH)', `${variable} must hold quoted strings`, { file });
    return pool.strings(variable) ?? [];
  });
  const replacements = pathsBySymbol(symbols, joinContinued(paths), file);
  const unmatched = new Map<string, string>();
  const kernelsToLoad = joinContinued(names).map((name) => {
    const { path, unknown } = replaceSymbols(name, replacements, file);
    if (unknown) unmatched.set(path, whyUnmatched(unknown, symbols));
    return path;
  });
  return unmatched.size > 0 ? { kernelsToLoad, unmatched } : { kernelsToLoad };
}

function whyUnmatched(word: string, symbols: readonly string[]): string {
  const fault = `${word} matches no path symbol`;
  const near = symbols.find((symbol) => word.toUpperCase() === `$${symbol.trim().replace(/^\$/, '').toUpperCase()}`);
  if (near !== undefined) return `${fault}: PATH_SYMBOLS has '${near}', but must have '${word.slice(1)}'`;
  if (symbols.length === 0)
    return `${fault}: the meta-kernel sets no PATH_SYMBOLS, and the environment is not consulted`;
  return `${fault}: PATH_SYMBOLS has ${symbols
    .slice(0, SYMBOLS_SHOWN)
    .map((symbol) => `'${symbol}'`)
    .join(', ')}`;
}

function joinContinued(values: readonly string[]): string[] {
  const joined: string[] = [];
  let continues = false;
  for (const value of values) {
    const start = continues ? joined.pop() : '';
    continues = value.endsWith('+');
    joined.push(start + (continues ? value.slice(0, -1) : value));
  }
  return joined;
}

function pathsBySymbol(symbols: readonly string[], paths: readonly string[], file: string): Map<string, string> {
  if (symbols.length > 0 && symbols.length !== paths.length) {
    const counts = `PATH_SYMBOLS has ${symbols.length} values but PATH_VALUES has ${paths.length}`;
    throw new EkError('SPICE(PATHMISMATCH)', counts, { file });
  }
  const replacements = new Map<string, string>();
  for (const [at, symbol] of symbols.entries()) {
    if (symbol.length > MAX_SYMBOL_LENGTH) {
      const what = `the path symbol ${describe(symbol)} is longer than ${MAX_SYMBOL_LENGTH} characters`;
      throw new EkError('SPICE(BADVARNAME)', what, { file });
    }
    if (!replacements.has(symbol)) replacements.set(symbol, paths[at]);
  }
  return replacements;
}

/** At each `$` the longest symbol that fits is replaced; it needs no delimiter after it. `unknown` is the first word that none fits. */
function replaceSymbols(
  name: string,
  replacements: ReadonlyMap<string, string>,
  file: string,
): { path: string; unknown?: string } {
  if (name === '') throw new EkError('SPICE(BLANKFILENAME)', 'KERNELS_TO_LOAD has a blank file name', { file });
  let path = '';
  let done = 0;
  let unknown: string | undefined;
  for (let at = name.indexOf('$'); at >= 0 && path.length <= MAX_PATH_LENGTH; at = name.indexOf('$', done)) {
    let symbol = name.slice(at + 1, at + 1 + MAX_SYMBOL_LENGTH);
    while (symbol !== '' && !replacements.has(symbol)) symbol = symbol.slice(0, -1);
    if (symbol === '') unknown ??= name.slice(at, at + 1 + MAX_SYMBOL_LENGTH).split(/[/\\]/)[0];
    path += name.slice(done, at) + (symbol === '' ? '$' : replacements.get(symbol));
    done = at + 1 + symbol.length;
  }
  path += name.slice(done);
  if (path.length <= MAX_PATH_LENGTH) return { path, unknown };
  throw new EkError('SPICE(FILENAMETOOLONG)', `${describe(name)} is longer than any path can be`, { file });
}

/**
 * Throws if a meta-kernel's list of files lies in its comments by mistake. SPICE loads nothing and says nothing.
 * Other kernels often show such a list as an example, and a list may be set aside on purpose; those pass.
 */
export function checkDataMarker(lines: readonly string[], file: string, assignments: readonly Assignment[]): void {
  if (assignments.some(({ name }) => name === 'KERNELS_TO_LOAD')) return;
  const list = lines.findLastIndex((line) => /KERNELS_TO_LOAD *\+?=/.test(line));
  if (list < 0) return;

  const marker = lines.findLastIndex(
    (line, at) => at <= list && (/begin ?data/i.test(line) || line.trim() === BEGIN_TEXT),
  );
  const isMalformed = marker >= 0 && ![BEGIN_DATA, BEGIN_TEXT].includes(lines[marker].trim());
  const isMeta = lines[0].trim() === 'KPL/MK' || assignments.some(isMetaAssignment);
  if (assignments.length > 0 && !(isMeta && isMalformed)) return;

  const why = isMalformed
    ? `${BEGIN_DATA} must be alone on its line, exactly so, but the line is ${describe(lines[marker].trim())}`
    : `KERNELS_TO_LOAD is in a comment section; put ${BEGIN_DATA} on a line of its own before it`;
  throw faultAt(
    file,
    (isMalformed ? marker : list) + 1,
    'EKERNEL(MISPLACEDMARKER)',
    `the meta-kernel loads nothing: ${why}`,
  );
}
