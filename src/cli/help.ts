// The text of `ekernel --help` and of each command's help.
import type { Command, Option } from './command.js';
import { aligned, wrap } from './text.js';

/** Longer lines of prose are hard to read. */
const MAX_WIDTH = 100;

function flag(name: string, { short, value, choices }: Option): string {
  return [short && `-${short},`, `--${name}`, choices?.join('|') ?? value].filter(Boolean).join(' ');
}

export function commandHelp(name: string, command: Command, room: number): string {
  const width = Math.min(room, MAX_WIDTH);
  const options = Object.entries(command.options).map(([name, option]) => [flag(name, option), option.help]);
  return [
    `Usage: ekernel ${name} ${command.operands.join(' ')} [options]`,
    '',
    ...wrap(`${command.purpose}. ${command.details}`, width),
    '',
    ...(command.guide ? [...command.guide, ''] : []),
    'Options:',
    ...aligned([...options, ['-h, --help', 'show this help']], width),
    '',
    'Examples:',
    ...command.examples.map((example) => `  ${example}`),
  ].join('\n');
}

export function overview(commands: readonly (readonly [string, Command])[], room: number): string {
  const width = Math.min(room, MAX_WIDTH);
  const purposes = commands.map(([name, { purpose }]) => [name, purpose]);
  return [
    'Usage: ekernel COMMAND [arguments]',
    '',
    ...wrap('Read, write, check and query SPICE E-kernels (EKs).', width),
    '',
    'Commands:',
    ...aligned(purposes, width),
    '',
    ...wrap('`ekernel COMMAND --help` gives options and examples, and `ekernel --version` the version.', width),
    ...wrap('The exit code is 0, 1 for a fault in the data, or 2 for wrong usage.', width),
  ].join('\n');
}
