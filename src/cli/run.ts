// Finds the command that a command line names, runs it, and turns its outcome into an exit code.
import { readFileSync } from 'node:fs';
import { type Command, quoted, readArguments, readOperands, suggestion, UsageError } from './command.js';
import { Stdio, type Streams } from './stdio.js';

/** Loaded on demand: each module costs start-up time. */
export const COMMANDS: Readonly<Record<string, () => Promise<{ command: Command }>>> = {
  summary: () => import('./commands/summary.js'),
  dump: () => import('./commands/dump.js'),
  query: () => import('./commands/query.js'),
  search: () => import('./commands/search.js'),
  shell: () => import('./commands/shell.js'),
  view: () => import('./commands/view.js'),
  import: () => import('./commands/import.js'),
  compact: () => import('./commands/compact.js'),
  convert: () => import('./commands/convert.js'),
  comments: () => import('./commands/comments.js'),
  verify: () => import('./commands/verify.js'),
  diff: () => import('./commands/diff.js'),
  inspect: () => import('./commands/inspect.js'),
  conformance: () => import('./commands/conformance.js'),
};

const [SUCCESS, FAULT, WRONG_USAGE] = [0, 1, 2];

async function load(name: string): Promise<Command> {
  if (Object.hasOwn(COMMANDS, name)) return (await COMMANDS[name]()).command;
  const known = [...Object.keys(COMMANDS), 'help', '--help', '--version'];
  throw new UsageError(`there is no command ${quoted(name)}${suggestion(name, known)}`);
}

async function help(name: string | undefined, stdio: Stdio): Promise<string> {
  const { commandHelp, overview } = await import('./help.js');
  if (name !== undefined) return commandHelp(name, await load(name), stdio.width);
  const names = Object.keys(COMMANDS);
  return overview(await Promise.all(names.map(async (name) => [name, await load(name)] as const)), stdio.width);
}

async function dispatch([name, ...args]: readonly string[], stdio: Stdio): Promise<number> {
  if (name === undefined) {
    stdio.tell(await help(undefined, stdio));
    return WRONG_USAGE;
  }
  if (['--version', '-V', '-v'].includes(name)) {
    await stdio.print(JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version);
  } else if (['help', '--help', '-h'].includes(name)) {
    await stdio.print(await help(args[0], stdio));
  } else {
    const command = await load(name);
    const parsed = readArguments(command, args);
    if (parsed) {
      const operands = await readOperands(command, parsed.operands);
      return (await command.run(operands, parsed.values, stdio)) ? SUCCESS : FAULT;
    }
    await stdio.print(await help(name, stdio));
  }
  return SUCCESS;
}

/** Runs one command line, and resolves to its exit code. */
export async function run(argv: readonly string[], streams: Streams): Promise<number> {
  const stdio = new Stdio(streams);
  try {
    return await dispatch(argv, stdio);
  } catch (error) {
    if (!(error instanceof UsageError)) {
      stdio.fail(error);
      return FAULT;
    }
    const program = Object.hasOwn(COMMANDS, argv[0]) ? `ekernel ${argv[0]}` : 'ekernel';
    stdio.tell(`${program}: ${error.message}\nSee \`${program} --help\`.`);
    return WRONG_USAGE;
  } finally {
    stdio.endProgress();
  }
}
