import { rmSync } from 'node:fs';
import { createSpice } from '../../dist/spice/index.js';
import { cspice } from '../judge/cspice.js';
import { callSequence, play } from './call-sequences.js';
import { assertSameBytes, assertSound } from './ek-files.js';
import { scratchPath } from './scratch.js';

/** Plays one seeded call sequence here and in CSPICE, requires equal files, and returns the number of calls. */
export async function compareSequence(seed) {
  const sequence = callSequence(seed);
  const [ours, theirs] = [scratchPath(), scratchPath()];
  await play(createSpice(), ours, sequence);
  await play(cspice, theirs, sequence);
  await assertSameBytes(ours, theirs, `seed ${seed}:`);
  // The sequences leave some entries unwritten on purpose.
  await assertSound(ours, ['UNFILLED']);
  for (const path of [ours, theirs]) rmSync(path);
  return sequence.calls.length;
}
