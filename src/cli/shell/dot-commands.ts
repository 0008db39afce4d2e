// The shell's commands other than queries.
import { ARRAY_FORMS } from '../../interchange/export/options.js';
import { TIME_FORMATS, timeFormatter } from '../../interchange/time-format.js';
import { expandPatterns } from '../../io/node/folders.js';
import { quoteName } from '../../query/language/keywords.js';
import { columnCells } from '../columns.js';
import { quoted, suggestion, UsageError } from '../command.js';
import { loadKernels } from '../kernels.js';
import { QUERY_GUIDE } from '../query-guide.js';
import { OUTPUT_OPTIONS } from '../row-output.js';
import { aligned, counted, oneLine } from '../text.js';
import { homePath } from './paths.js';
import type { Session } from './session.js';

interface DotCommand {
  /** How the help shows the argument. In brackets, it may be left out. */
  readonly argument?: string;
  readonly help: string;
  /** What the argument is completed from. */
  readonly choices?: readonly string[] | 'tables' | 'files';
  run(session: Session, argument: string, signal?: AbortSignal): Promise<void> | void;
}

/** An argument is the rest of its line, so quotes are needed only to keep blanks or a semicolon at its ends. */
function unquoted(argument: string): string {
  return /^(['"])(.*)\1$/s.exec(argument)?.[2] ?? argument;
}

function choose<T extends string>(argument: string, choices: readonly T[]): T {
  const choice = choices.find((word) => word === argument.toLowerCase());
  if (choice) return choice;
  throw new UsageError(`expected one of ${choices.join(', ')}, not ${quoted(argument)}`);
}

function tableSize({ kernels }: Session, name: string): string {
  return counted(kernels.table(name).rowCount, 'row');
}

/** The loaded tables, one to a line. */
export function tableList(session: Session): string[] {
  const rows = session.kernels.tables.map((name) => [oneLine(quoteName(name)), tableSize(session, name)]);
  return aligned(rows, Number.POSITIVE_INFINITY, '');
}

function schemaText(session: Session, name: string): string {
  const table = session.kernels.table(name);
  const rows = table.columns.map((column) => [oneLine(quoteName(column.name)), ...columnCells(column).slice(1)]);
  return [`${oneLine(quoteName(table.name))}, ${tableSize(session, name)}`, ...aligned(rows, session.stdio.width)].join(
    '\n',
  );
}

async function printOrHint({ stdio }: Session, text: string): Promise<void> {
  if (text === '') stdio.tell('No tables are loaded; .load FILE loads an EK.');
  else await stdio.print(text);
}

const FORMATS = OUTPUT_OPTIONS.format.choices;

export const DOT_COMMANDS: Readonly<Record<string, DotCommand>> = {
  '.tables': {
    help: 'list the tables and their sizes',
    run: (session) => printOrHint(session, tableList(session).join('\n')),
  },
  '.schema': {
    argument: '[TABLE]',
    help: 'list the columns of one table, or of all',
    choices: 'tables',
    run(session, table) {
      const names = table === '' ? session.kernels.tables : [table.replace(/^\[(.*)\]$/, '$1')];
      return printOrHint(session, names.map((name) => schemaText(session, name)).join('\n\n'));
    },
  },
  '.load': {
    argument: 'FILE',
    help: 'load a kernel, a meta-kernel, a folder or a URL',
    choices: 'files',
    async run(session, file) {
      const { kernels, stdio } = session;
      await loadKernels(kernels, await expandPatterns([homePath(unquoted(file))]), stdio);
      if (stdio.keyboard)
        stdio.tell(
          `${counted(kernels.kernels.length, 'file')} loaded, with ${counted(kernels.tables.length, 'table')}`,
        );
    },
  },
  '.search': {
    argument: 'TEXT',
    help: 'find a text in every character column',
    run: (session, text, signal) => session.search(unquoted(text), signal),
  },
  '.format': {
    argument: '[F]',
    help: FORMATS.join(', '),
    choices: FORMATS,
    run: (session, format) =>
      format === ''
        ? session.stdio.print(session.settings.format ?? 'table')
        : session.set({ format: choose(format, FORMATS) }),
  },
  '.time': {
    argument: '[F [CLOCK]]',
    help: `${TIME_FORMATS.join(', ')}; sclk may be followed by a spacecraft`,
    choices: TIME_FORMATS,
    async run(session, argument) {
      if (argument === '') return session.stdio.print(session.settings.time ?? 'utc');
      const [, word, named] = /^(\S+)\s*(.*)$/.exec(argument) as string[];
      const time = choose(word, TIME_FORMATS);
      if (named && time !== 'sclk') throw new UsageError('only sclk is followed by a spacecraft');
      const clock = named ? unquoted(named) : session.settings.clock;
      // This refuses a clock that is not known.
      timeFormatter({ time, clock, kernels: session.kernels });
      session.set({ time, clock });
    },
  },
  '.arrays': {
    argument: '[F]',
    help: 'json, or text to join an array of strings into prose',
    choices: ARRAY_FORMS,
    run: (session, form) =>
      form === ''
        ? session.stdio.print(session.settings.arrays ?? 'json')
        : session.set({ arrays: choose(form, ARRAY_FORMS) }),
  },
  '.output': {
    argument: '[FILE] [--force]',
    help: 'send results to a file, or back to standard output',
    choices: 'files',
    run(session, argument) {
      const file = argument.replace(/^--force\s+|(^|\s+)--force$/, '');
      return session.redirect(file === '' ? undefined : homePath(unquoted(file)), file !== argument || undefined);
    },
  },
  '.help': {
    help: 'show these commands and the query language',
    run: ({ stdio }) =>
      stdio.print([...dotCommandHelp(stdio.width), '', 'A query ends with a semicolon:', ...QUERY_GUIDE].join('\n')),
  },
  '.quit': {
    help: 'leave, as Ctrl-D does',
    run(session) {
      session.hasQuit = true;
    },
  },
};

export function dotCommandHelp(width = 80): string[] {
  const rows = Object.entries(DOT_COMMANDS).map(([name, { argument = '', help }]) => [`${name} ${argument}`, help]);
  return aligned(rows, width);
}

/** Runs a dot command or a query. */
export async function runStatement(session: Session, text: string, signal?: AbortSignal): Promise<void> {
  session.stdio.beginJob();
  if (!text.startsWith('.')) return session.query(text, signal);
  // People end these with a semicolon too, out of habit.
  const [, word, argument] = /^(\S+)\s*(.*)$/s.exec(text.replace(/(?<!^)\s*;$/, '')) as string[];
  const name = word.toLowerCase() === '.exit' ? '.quit' : word.toLowerCase();
  if (!Object.hasOwn(DOT_COMMANDS, name)) {
    throw new UsageError(
      `there is no command ${quoted(word)}${suggestion(word, Object.keys(DOT_COMMANDS)) || '; see .help'}`,
    );
  }
  const command = DOT_COMMANDS[name];
  if (argument !== '' && !command.argument) throw new UsageError(`${name} takes no argument`);
  if (argument === '' && /^\w/.test(command.argument ?? '')) throw new UsageError(`${name} needs ${command.argument}`);
  await command.run(session, argument, signal);
}
