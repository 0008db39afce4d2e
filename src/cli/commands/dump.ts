// `ekernel dump` prints or exports the rows of a table.
import type { Table } from '../../ek/read/table.js';
import { EkError } from '../../errors.js';
import { selection } from '../../interchange/export/row-set.js';
import { type Ek, openEk } from '../../query/open-ek.js';
import { defineCommand, nameList, UsageError, wholeNumber } from '../command.js';
import { OUTPUT_OPTIONS, outputFormat, writeRows } from '../row-output.js';

function allTables(ek: Ek, takesSeveral: boolean): Table[] {
  if (ek.tables.length === 0) throw new EkError('SPICE(EKNOSEGMENTS)', 'the file has no tables', { file: ek.name });
  if (ek.tables.length === 1 || takesSeveral) return ek.tables.map((name) => ek.table(name));
  throw new UsageError(`${ek.name} has several tables; choose with --table from ${ek.tables.join(', ')}`);
}

export const command = defineCommand({
  purpose: 'Print or export the rows of a table',
  details: 'FILE may be an http(s) URL.',
  operands: ['FILE'],
  options: {
    table: { value: 'NAME', help: 'the table, if the file has several' },
    segment: { value: 'N', help: 'one segment instead, counted from 0' },
    columns: { value: 'A,B', repeats: true, help: 'only these columns, in this order' },
    limit: { value: 'N', help: 'at most this many rows' },
    ...OUTPUT_OPTIONS,
  },
  examples: [
    'ekernel dump samples/cruise.bdb --table EVENTS --columns ET,NOTE --limit 5',
    'ekernel dump samples/cruise.bdb --table EVENTS -o events.parquet --force',
  ],
  async run([file], values, stdio) {
    const { table } = values;
    const segment = wholeNumber('segment', values.segment);
    const wanted = { columns: nameList(values.columns), limit: wholeNumber('limit', values.limit) };
    if (table !== undefined && segment !== undefined) throw new UsageError('give --table or --segment, not both');
    const takesSeveral = outputFormat(values, stdio) === 'table' && !wanted.columns;
    const ek = await openEk(file);
    try {
      const chosen = segment !== undefined ? ek.segment(segment) : table !== undefined ? ek.table(table) : undefined;
      const sets = (chosen ? [chosen] : allTables(ek, takesSeveral)).map((rows) =>
        selection({ file: ek.name, table: rows.name }, rows, wanted),
      );
      await writeRows(sets, values, stdio);
    } finally {
      await ek.close();
    }
    return true;
  },
});
