// `ekernel summary` describes EKs.
import { type EkSummary, type SegmentOverview, type SummaryOptions, summarizeEk } from '../../interchange/summary.js';
import { findKernels } from '../../kernels/find-kernels.js';
import { columnCells } from '../columns.js';
import { CLOCK, checkClock, defineCommand, KERNEL, TIME } from '../command.js';
import type { Stdio } from '../stdio.js';
import { aligned, counted, oneLine, wrap } from '../text.js';

function segmentLines({ table, rowCount, columns }: SegmentOverview, position: number, width: number): string[] {
  const rows = columns.map((column) => {
    const [name, type, flags] = columnCells(column);
    const span = column.coverage && `${column.coverage.start} to ${column.coverage.end}`;
    return [oneLine(name), type, [flags, span].filter(Boolean).join(', ')];
  });
  return ['', `Segment ${position}: ${oneLine(table)}, ${counted(rowCount, 'row')}`, ...aligned(rows, width)];
}

function summaryText({ name, byteOrder, internalName, tables, segments }: EkSummary, width: number): string {
  const sizes = tables.map(({ name, rowCount, segments }) => {
    const parts = segments.length > 1 ? ` in ${segments.length} segments` : '';
    return `${oneLine(name)} (${counted(rowCount, 'row')}${parts})`;
  });
  const facts = [
    ['Byte order', `${byteOrder}-endian`],
    ['Internal name', oneLine(internalName)],
    ...(sizes.length > 0 ? sizes : ['none']).map((size, i) => [i === 0 ? 'Tables' : '', size]),
  ];
  return [
    ...wrap(oneLine(name), width),
    ...aligned(facts, width),
    ...segments.flatMap((segment, position) => segmentLines(segment, position, width)),
  ].join('\n');
}

async function describeFiles(files: string[], json: boolean, options: SummaryOptions, stdio: Stdio): Promise<boolean> {
  const summaries: EkSummary[] = [];
  const isSound = await stdio.forEachFile(files, async (file) => {
    const summary = await summarizeEk(file, { ...options, onProgress: stdio.progress('Reading times') });
    if (!json) await stdio.print((summaries.length > 0 ? '\n' : '') + summaryText(summary, stdio.width));
    summaries.push(summary);
    return true;
  });
  if (json && summaries.length > 0) await stdio.print(JSON.stringify(summaries, null, 2));
  return isSound;
}

export const command = defineCommand({
  purpose: 'Describe the tables, segments, columns and time coverage of EKs',
  details: 'A FILE may be a folder or an http(s) URL.',
  operands: ['FILE...'],
  options: {
    json: { help: 'print a JSON array with an object for each file, which `import --schema` accepts' },
    time: TIME,
    clock: CLOCK,
    kernel: KERNEL,
  },
  examples: ['ekernel summary samples/cruise.bdb', 'ekernel summary samples/cruise.bdb --json > schema.json'],
  async run(operands, { json = false, time, clock, kernel }, stdio) {
    checkClock({ time, clock, kernel: kernel ?? [] });
    const files = await findKernels(operands, { kinds: ['EK'], onNote: (note) => stdio.note(note) });
    if (!kernel) return describeFiles(files, json, { time }, stdio);
    // Loaded only when needed, since it brings in the whole query engine.
    const { withKernels } = await import('../kernels.js');
    return withKernels(kernel, stdio, (kernels) => describeFiles(files, json, { time, clock, kernels }, stdio));
  },
});
