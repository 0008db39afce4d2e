// `ekernel summary` describes EKs.
import { type EkSummary, type SegmentOverview, summarizeEk } from '../../interchange/summary.js';
import { columnCells } from '../columns.js';
import { defineCommand } from '../command.js';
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

export const command = defineCommand({
  purpose: 'Describe the tables, segments, columns and time coverage of EKs',
  details: 'A FILE may be an http(s) URL.',
  operands: ['FILE...'],
  options: { json: { help: 'print a JSON array with an object for each file, which `import --schema` accepts' } },
  examples: ['ekernel summary samples/cruise.bdb', 'ekernel summary samples/cruise.bdb --json > schema.json'],
  async run(files, { json }, stdio) {
    const summaries: EkSummary[] = [];
    const isSound = await stdio.forEachFile(files, async (file) => {
      const summary = await summarizeEk(file, { onProgress: stdio.progress('Reading times') });
      if (!json) await stdio.print((summaries.length > 0 ? '\n' : '') + summaryText(summary, stdio.width));
      summaries.push(summary);
      return true;
    });
    if (json && summaries.length > 0) await stdio.print(JSON.stringify(summaries, null, 2));
    return isSound;
  },
});
