// `ekernel query` runs one query over some kernels.
import { formatPlan } from '../../query/format-plan.js';
import type { QueryParameter } from '../../query/result.js';
import { defineCommand, quoted, UsageError } from '../command.js';
import { withKernels } from '../kernels.js';
import { QUERY_GUIDE } from '../query-guide.js';
import { chooseOutput, OUTPUT_OPTIONS, writeRows } from '../row-output.js';
import { readText } from '../text-input.js';

function readParameter(pair: string): [string, QueryParameter] {
  const [, name, text] = /^:?(\w+)=(.*)$/s.exec(pair) ?? [];
  if (name === undefined) throw new UsageError(`--param takes NAME=VALUE, not ${quoted(pair)}`);
  try {
    return [name, /^(true|false|\{.*)$/s.test(text) ? text : JSON.parse(text)];
  } catch {
    return [name, text];
  }
}

export const command = defineCommand({
  purpose: 'Run a query over EKs, text kernels and meta-kernels',
  details: 'A QUERY of - is read from standard input. A FILE may be a folder or an http(s) URL.',
  guide: QUERY_GUIDE,
  operands: ['QUERY', 'FILE...'],
  options: {
    param: {
      value: 'NAME=VALUE',
      repeats: true,
      help: 'the value of :NAME: a JSON number, string or array, or else text',
    },
    explain: { help: 'print how the query would be answered, instead of its rows' },
    table: { value: 'NAME', help: 'the table of a new EK (default: the first in FROM)' },
    ...OUTPUT_OPTIONS,
  },
  examples: [
    'ekernel query "SELECT ET, NOTE FROM EVENTS WHERE LEVEL > 100 ORDER BY ET" samples/cruise.bdb',
    'ekernel query "SELECT * FROM EVENTS WHERE SUBSYSTEM = :name" samples/cruise.bdb --param name=POWER -o power.csv --force',
    'ekernel query "SELECT * FROM EVENTS WHERE ET < \'2031-04-01\'" samples/cruise.bdb -o march.bdb --force',
  ],
  async run([query, ...files], values, stdio) {
    const { explain, table } = values;
    if (explain && values.output !== undefined)
      throw new UsageError('--explain prints to standard output, and takes no -o');
    const output = chooseOutput(explain ? {} : values, stdio);
    if (table !== undefined && output.format !== 'ek') {
      throw new UsageError('--table names the table of a new EK, so it needs -o NAME.bdb or --format ek');
    }
    const parameters = values.param && new Map(values.param.map(readParameter));
    const text = query === '-' ? (await readText(query, stdio)).text : query;
    return withKernels(files, stdio, async (kernels) => {
      if (explain) {
        await stdio.print(formatPlan(await kernels.explain(text, { parameters })).trimEnd());
      } else {
        const result = await kernels.query(text, { parameters });
        await writeRows([result], output, stdio, { kernels, table });
        for (const note of result.notes) stdio.note(note);
      }
      return true;
    });
  },
});
