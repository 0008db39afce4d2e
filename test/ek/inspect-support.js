import assert from 'node:assert/strict';
import { inspectEk } from 'ekernel';

export async function inspecting(input, use) {
  const inspector = await inspectEk(input);
  try {
    return await use(inspector);
  } finally {
    await inspector.close();
  }
}

export const mapOf = (input) => inspecting(input, (inspector) => inspector.map());

/** The regions hold each of `size` bytes once, and the summary of space adds up. */
export function assertCovers(map, size) {
  let end = 0;
  for (const { offset, length } of map.regions) {
    assert.ok(offset === end && length > 0, `a gap or an overlap at offset ${end}`);
    end += length;
  }
  assert.deepEqual([end, map.size, map.space.reduce((sum, { bytes }) => sum + bytes, 0)], [size, size, size]);
}

export const regionAt = ({ regions }, offset) => regions.findLast((region) => region.offset <= offset);
