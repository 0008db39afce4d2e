// What the Tab key offers: dot commands and their arguments, keywords, tables and columns.
import type { KernelSet } from '../../kernels/kernel-set.js';
import { QUERY_KEYWORDS, quoteName } from '../../query/language/keywords.js';
import { oneLine } from '../text.js';
import { DOT_COMMANDS } from './dot-commands.js';
import { pathsStarting } from './paths.js';

/** The candidates, and the end of the line that they would replace. */
type Completion = [candidates: string[], typed: string];

function starting(words: Iterable<string>, typed: string): Completion {
  const start = typed.toUpperCase();
  const fits = (word: string): boolean =>
    [word, word.replace(/^\[/, '')].some((form) => form.toUpperCase().startsWith(start));
  return [[...new Set(words)].filter(fits), typed];
}

function dotCompletion(line: string, kernels: KernelSet): Completion {
  const [, name, argument] = /^(\S+)(?:\s+(.*))?$/s.exec(line) as (string | undefined)[];
  if (argument === undefined) return starting(Object.keys(DOT_COMMANDS), line);
  const choices = DOT_COMMANDS[name as string]?.choices ?? [];
  if (choices === 'files') return [pathsStarting(argument), argument];
  return starting(choices === 'tables' ? kernels.tables : choices, argument);
}

function queryCompletion(before: string, whole: string, kernels: KernelSet): Completion {
  const [, qualifier, typed] = /(?:([\w$]+)\.)?(\[?[\w$]*)$/.exec(before) as string[];
  const lead = before.slice(0, before.length - typed.length).replace(/'[^']*'|"[^"]*"/g, '0');
  if (/['"]/.test(lead)) return [[], typed];
  if (lead.trim() === '') return starting(['SELECT'], typed);
  const tables = kernels.tables.map(quoteName);
  if (/\bFROM\s+(?:[^\s,]+(?:\s+[^\s,]+)?\s*,\s*)*$/i.test(lead)) return starting(tables, typed);

  const words: string[] = whole.toUpperCase().match(/[\w$]+/g) ?? [];
  const named = kernels.tables.filter((table) => words.includes(table));
  // An alias follows its table.
  const alias = qualifier?.toUpperCase();
  const qualified = named.filter(
    (table) => table === alias || words.some((word, i) => word === table && words[i + 1] === alias),
  );
  const inScope = [qualified, named, kernels.tables].find((list) => list.length > 0) ?? [];
  const columns = inScope.flatMap((table) => kernels.table(table).columns.map(({ name }) => quoteName(name)));
  if (qualifier || typed === '') return starting(columns, typed);
  const found = starting([...columns, ...QUERY_KEYWORDS.filter((word) => word !== 'SELECT')], typed);
  return found[0].length > 0 ? found : starting(tables, typed);
}

/** `pending` holds the earlier lines of the query, and the cursor stands between `before` and `after`. */
export function complete(pending: string, before: string, after: string, kernels: KernelSet): Completion {
  const isDotCommand = before.trimStart().startsWith('.');
  const [candidates, typed] = isDotCommand
    ? dotCompletion(before.trimStart(), kernels)
    : queryCompletion(pending + before, pending + before + after, kernels);
  // The line editor prints candidates as they are, so a name that would act on the terminal is not offered.
  return [candidates.filter((candidate) => oneLine(candidate) === candidate), typed];
}
