// `ekernel convert` changes a DAS file between the byte orders and transfer format.
import { convertDas } from '../../das/convert.js';
import { defineCommand, FORCE, UsageError } from '../command.js';

export const command = defineCommand({
  purpose: 'Convert any DAS file between the byte orders and transfer format',
  details: 'The form of IN is recognised. With --force, OUT may be IN.',
  operands: ['IN', 'OUT'],
  options: {
    to: { choices: ['little', 'big', 'transfer'], help: 'the form of OUT (required)' },
    force: FORCE,
  },
  examples: [
    'ekernel convert samples/cruise.bdb cruise.xdb --to transfer --force',
    'ekernel convert cruise.xdb big.bdb --to big --force',
  ],
  async run([input, output], { to, force }, stdio) {
    if (to === undefined) throw new UsageError('--to little, --to big or --to transfer is missing');
    await convertDas(input, output, { to, overwrite: force, onProgress: stdio.progress('Converting') });
    return true;
  },
});
