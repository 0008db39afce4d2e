// `ekernel diff`: says where two files first differ.
import { diffEk } from '../../ek/diff.js';
import { defineCommand } from '../command.js';
import { oneLine } from '../text.js';

export const command = defineCommand({
  purpose: 'Say whether two EKs differ in bytes and in contents, and where first',
  details: 'The exit code is 0 only if nothing differs. A and B may be any DAS files, and http(s) URLs.',
  operands: ['A', 'B'],
  options: {
    contents: { help: 'ask only about contents: segments, columns, cells, internal name and comments' },
    json: { help: 'print the whole answer as a JSON object' },
  },
  examples: [
    'ekernel convert samples/cruise.bdb swapped.bdb --to big --force',
    'ekernel diff samples/cruise.bdb swapped.bdb --contents',
  ],
  async run([a, b], { contents, json }, stdio) {
    const diff = await diffEk(a, b, { onProgress: stdio.progress('Comparing') });
    const { firstByte, firstContent } = diff;
    const lines = [
      firstByte
        ? `The bytes differ, first at offset ${firstByte.offset}: ${firstByte.description}`
        : 'The bytes are the same.',
      firstContent ? `The contents differ: ${firstContent.description}` : 'The contents are the same.',
    ];
    await stdio.print(
      json
        ? JSON.stringify(diff, null, 2)
        : lines
            .slice(contents ? 1 : 0)
            .map(oneLine)
            .join('\n'),
    );
    return contents ? diff.sameContents : diff.sameBytes;
  },
});
