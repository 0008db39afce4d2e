// `ekernel dump` prints or exports the rows of a table.
import type { Table } from '../../ek/read/table.js';
import { EkError } from '../../errors.js';
import type { ExportOptions } from '../../interchange/export/options.js';
import { selection } from '../../interchange/export/row-set.js';
import { type Ek, openEk } from '../../query/open-ek.js';
import { checkClock, defineCommand, KERNEL, nameList, UsageError, wholeNumber } from '../command.js';
import { withKernels } from '../kernels.js';
import { chooseOutput, OUTPUT_OPTIONS, writeRows } from '../row-output.js';
import type { Stdio } from '../stdio.js';

function allTables(ek: Ek, takesSeveral: boolean): Table[] {
  if (ek.tables.length === 0) throw new EkError('SPICE(EKNOSEGMENTS)', 'the file has no tables', { file: ek.name });
  if (ek.tables.length === 1 || takesSeveral) return ek.tables.map((name) => ek.table(name));
  throw new UsageError(`${ek.name} has several tables; choose with --table from ${ek.tables.join(', ')}`);
}

/** What a new EK takes over from its source, besides rows. */
async function labelsOf(ek: Ek, stdio: Stdio): Promise<ExportOptions> {
  const stored = await ek.comments();
  const comments = stored.map((line) => line.replace(/[^ -~]/gu, ' '));
  if (comments.some((line, i) => line !== stored[i])) {
    stdio.note('in the comments, characters other than printable ASCII have become blanks');
  }
  return { internalName: ek.internalName, comments };
}

export const command = defineCommand({
  purpose: 'Print or export the rows of a table',
  details: 'FILE may be an http(s) URL. Without --table, the formats table and ek take all tables.',
  operands: ['FILE'],
  options: {
    table: { value: 'NAME', help: 'the table, if the file has several' },
    segment: { value: 'N', help: 'one segment instead, counted from 0' },
    columns: { value: 'A,B', repeats: true, help: 'only these columns, in this order' },
    start: { value: 'N', help: 'begin at this row, counted from 0' },
    limit: { value: 'N', help: 'at most this many rows' },
    kernel: KERNEL,
    ...OUTPUT_OPTIONS,
  },
  examples: [
    'ekernel dump samples/cruise.bdb --table EVENTS --columns ET,NOTE --limit 5 --time doy',
    'ekernel dump samples/cruise.bdb --table EVENTS -o events.parquet --force',
  ],
  async run([file], values, stdio) {
    const { table, kernel = [] } = values;
    const segment = wholeNumber('segment', values.segment);
    const wanted = {
      columns: nameList(values.columns),
      start: wholeNumber('start', values.start),
      limit: wholeNumber('limit', values.limit),
    };
    if (table !== undefined && segment !== undefined) throw new UsageError('give --table or --segment, not both');
    checkClock({ ...values, kernel });
    const output = chooseOutput(values, stdio);
    const takesSeveral = (output.format === 'table' || output.format === 'ek') && !wanted.columns;
    const ek = await openEk(file);
    try {
      const chosen = segment !== undefined ? ek.segment(segment) : table !== undefined ? ek.table(table) : undefined;
      const sets = (chosen ? [chosen] : allTables(ek, takesSeveral)).map((rows) =>
        selection({ file: ek.name, table: rows.name }, rows, wanted),
      );
      const labels = output.format === 'ek' ? await labelsOf(ek, stdio) : {};
      await withKernels(kernel, stdio, (kernels) => writeRows(sets, output, stdio, { ...labels, kernels }));
    } finally {
      await ek.close();
    }
    return true;
  },
});
