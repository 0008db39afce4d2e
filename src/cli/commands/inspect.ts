// `ekernel inspect`: explains the bytes of a DAS file.
import { portable } from '../../conformance/json.js';
import { type Inspector, inspectEk } from '../../ek/inspect.js';
import { defineCommand, UsageError, wholeNumber } from '../command.js';
import { byteLines, mapLines, rowLines, segmentLines } from '../inspect/report-text.js';

/** Where to look. With nothing, it is the whole file. */
interface Question {
  at: number | undefined;
  segment: number | undefined;
  row: number | undefined;
}

function offsetIn(text: string | undefined): number | undefined {
  return text !== undefined && /^0x[\da-f]{1,12}$/i.test(text) ? Number(text) : wholeNumber('at', text);
}

async function answer(inspector: Inspector, { at, segment, row }: Question): Promise<[object, () => string[]]> {
  const shown = <T extends object>(report: T, lines: (report: T) => string[]): [T, () => string[]] => [
    report,
    () => lines(report),
  ];
  if (at !== undefined) return shown(await inspector.at(at), byteLines);
  if (segment === undefined) return shown(await inspector.map(), mapLines);
  if (row === undefined) return shown(await inspector.segment(segment), segmentLines);
  return shown(await inspector.row(segment, row), rowLines);
}

function hasFault(part: unknown): boolean {
  if (typeof part !== 'object' || part === null) return false;
  const { fault, errors } = part as { fault?: unknown; errors?: unknown };
  return (
    typeof fault === 'string' || (Array.isArray(errors) && errors.length > 0) || Object.values(part).some(hasFault)
  );
}

export const command = defineCommand({
  purpose: 'Explain the bytes of an EK or another DAS file, sound or damaged',
  details:
    'Without options, it lists the owner of every record, and where the space goes. The exit code is 1 if what it shows has a fault. FILE may be an http(s) URL.',
  operands: ['FILE'],
  options: {
    at: {
      value: 'OFFSET',
      help: 'name the structure, field and value at this byte, from 0; 0x starts a hexadecimal number',
    },
    segment: { value: 'N', help: 'show the descriptors, names and trees of this segment, from 0' },
    row: { value: 'R', help: 'with --segment: show the record pointer and the entries of this row, from 0' },
    json: { help: 'print the report as a JSON object' },
  },
  examples: [
    'ekernel inspect samples/cruise.bdb',
    'ekernel inspect samples/cruise.bdb --segment 0 --row 3',
    'ekernel inspect samples/cruise.bdb --at 84 --json',
  ],
  async run([file], options, stdio) {
    const [at, segment, row] = [
      offsetIn(options.at),
      wholeNumber('segment', options.segment),
      wholeNumber('row', options.row),
    ];
    if (at !== undefined && (segment ?? row) !== undefined)
      throw new UsageError('--at does not go with --segment or --row');
    if (row !== undefined && segment === undefined) throw new UsageError('--row needs --segment');
    const inspector = await inspectEk(file, { onProgress: stdio.progress('Mapping') });
    const [report, lines] = await answer(inspector, { at, segment, row }).finally(() => inspector.close());
    await stdio.print(options.json ? JSON.stringify(report, portable, 2) : lines().join('\n'));
    return !hasFault(report);
  },
});
