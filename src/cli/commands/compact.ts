// `ekernel compact` rewrites an EK with no wasted pages.
import { compactEk } from '../../ek/compact.js';
import { defineCommand, FORCE } from '../command.js';

export const command = defineCommand({
  purpose: 'Write every segment, row and comment afresh, with no wasted pages',
  details:
    'Indexes, page lists and link counts are rebuilt. Values are copied as they are, so wrong or missing ones stay so. With --force, OUT may be IN.',
  operands: ['IN', 'OUT'],
  options: {
    to: { choices: ['little', 'big'], help: 'the byte order of OUT (default: little)' },
    force: FORCE,
  },
  examples: ['ekernel compact samples/cruise.bdb tight.bdb --force'],
  async run([input, output], { to, force }, stdio) {
    const { findings } = await compactEk(input, output, {
      byteOrder: to,
      overwrite: force,
      onProgress: stdio.progress('Compacting'),
    });
    for (const { message } of findings) stdio.tell(`${input} had a fault: ${message}`);
    return true;
  },
});
