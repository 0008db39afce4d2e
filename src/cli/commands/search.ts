// `ekernel search` finds a text in every character column of some EKs.
import { defineCommand, quoted, UsageError, wholeNumber } from '../command.js';
import { withKernels } from '../kernels.js';
import { chooseOutput, OUTPUT_OPTIONS } from '../row-output.js';
import { writeHits } from '../search-output.js';
import { counted } from '../text.js';

const { arrays: _, ...HIT_OPTIONS } = OUTPUT_OPTIONS;

export const command = defineCommand({
  purpose: 'Find a text in every character column of every table',
  details:
    'TEXT is taken literally, in any letter case, and the strings of an array count as joined by blanks. A FILE may be a folder or an http(s) URL.',
  operands: ['TEXT', 'FILE...'],
  options: { limit: { value: 'N', help: 'at most this many hits' }, ...HIT_OPTIONS },
  examples: [
    'ekernel search "correction burn" samples/cruise.bdb',
    'ekernel search antenna samples/cruise.bdb --format jsonl',
  ],
  async run([text, ...files], values, stdio) {
    if (text === '') throw new UsageError('TEXT is empty');
    const limit = wholeNumber('limit', values.limit);
    const output = chooseOutput(values, stdio);
    const count = await withKernels(files, stdio, (kernels) => writeHits(kernels, text, output, stdio, { limit }));
    if (stdio.isTerminal) stdio.tell(count > 0 ? counted(count, 'hit') : `No cell holds ${quoted(text)}.`);
    return true;
  },
});
