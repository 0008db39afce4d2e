// `ekernel query` runs one query over some kernels.
import { describe } from '../../errors.js';
import { KernelSet } from '../../kernels/kernel-set.js';
import { formatPlan } from '../../query/format-plan.js';
import type { QueryParameter } from '../../query/result.js';
import { defineCommand, UsageError } from '../command.js';
import { OUTPUT_OPTIONS, outputFormat, writeRows } from '../row-output.js';
import { readText } from '../text-input.js';

function readParameter(pair: string): [string, QueryParameter] {
  const [, name, text] = /^:?(\w+)=(.*)$/s.exec(pair) ?? [];
  if (name === undefined) throw new UsageError(`--param takes NAME=VALUE, not ${describe(pair)}`);
  try {
    return [name, /^(true|false|\{.*)$/s.test(text) ? text : JSON.parse(text)];
  } catch {
    return [name, text];
  }
}

export const command = defineCommand({
  purpose: 'Run a query over EKs, text kernels and meta-kernels',
  details: 'A QUERY of - is read from standard input. A FILE may be an http(s) URL.',
  operands: ['QUERY', 'FILE...'],
  options: {
    param: {
      value: 'NAME=VALUE',
      repeats: true,
      help: 'the value of :NAME: a JSON number, string or array, or else text',
    },
    explain: { help: 'print how the query would be answered, instead of its rows' },
    ...OUTPUT_OPTIONS,
  },
  examples: [
    'ekernel query "SELECT ET, NOTE FROM EVENTS WHERE LEVEL > 100 ORDER BY ET" samples/cruise.bdb',
    'ekernel query "SELECT * FROM EVENTS WHERE SUBSYSTEM = :name" samples/cruise.bdb --param name=POWER -o power.csv --force',
  ],
  async run([query, ...files], values, stdio) {
    if (!values.explain) outputFormat(values, stdio);
    else if (values.output !== undefined) throw new UsageError('--explain prints to standard output, and takes no -o');
    const parameters = values.param && new Map(values.param.map(readParameter));
    const text = query === '-' ? (await readText(query, stdio)).text : query;
    const kernels = new KernelSet();
    try {
      const onProgress = stdio.progress('Loading');
      for (const [i, file] of files.entries()) {
        onProgress(i, files.length);
        await kernels.load(file);
      }
      stdio.endProgress();
      if (values.explain) await stdio.print(formatPlan(await kernels.explain(text, { parameters })).trimEnd());
      else await writeRows([await kernels.query(text, { parameters })], values, stdio, kernels);
    } finally {
      await kernels.close();
    }
    return true;
  },
});
