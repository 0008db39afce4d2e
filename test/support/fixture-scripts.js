// The calls that made each file in test/fixtures, with invented data. scripts/make-fixtures.js has CSPICE run them.
import { callSequence, play } from './call-sequences.js';
import { seeded } from './random.js';
import { appendSegment, loadSegment, randomRow } from './random-tables.js';

const column = (name, type, more) => ({ name, type, size: 1, indexed: false, nullable: false, ...more });

export const SCALARS = [
  column('I', 'integer', { indexed: true, nullable: true }),
  column('D', 'double', { nullable: true }),
  column('T', 'time', { indexed: true }),
  column('C', 'character', { length: 8, indexed: true, nullable: true }),
];

/** Classes 1 to 6. */
export const ALL_CLASSES = [
  ...SCALARS,
  column('V', 'character', { length: 'variable' }),
  column('IA', 'integer', { size: 'variable', nullable: true }),
  column('DA', 'double', { size: 'variable' }),
  column('TA', 'time', { size: 2 }),
  column('CA', 'character', { length: 80, size: 'variable', nullable: true }),
];

export const rowsFor = (columns, count, seed, small) => {
  const random = seeded(seed);
  return Array.from({ length: count }, () => randomRow(random, columns, small));
};

const script = (fill) => async (spice, path) => {
  const handle = await spice.ekopn(path, 'Invented data', 0);
  await fill(spice, handle);
  await spice.ekcls(handle);
};

export const FIXTURES = {
  'all-classes': script(async (spice, handle) => {
    await spice.dasac(handle, ['Written by CSPICE N0067.', '', '  All values are invented.']);
    await appendSegment(spice, handle, 'MIXED', ALL_CLASSES, rowsFor(ALL_CLASSES, 14, 1));
    await loadSegment(spice, handle, 'MIXED', ALL_CLASSES.toReversed(), rowsFor(ALL_CLASSES, 10, 2));
    await loadSegment(spice, handle, 'PACKED', SCALARS, rowsFor(SCALARS, 300, 3), true);
    await appendSegment(spice, handle, 'EMPTY', SCALARS, []);
  }),
  // The transfer format has no infinities.
  finite: script(async (spice, handle) => {
    await spice.dasac(handle, ["An apostrophe's escape, and an @ sign's."]);
    const columns = [column('D', 'double'), column('S', 'character')];
    const values = [0, 1, -0.5, 255, 1 / 256, 0.1, Number.MAX_VALUE, 2.3e-308, -Math.PI];
    await appendSegment(
      spice,
      handle,
      'FINITE',
      columns,
      values.map((D) => ({ D, S: `é'@\t${D}` })),
    );
  }),
  edited: script(async (spice, handle) => {
    const segno = await appendSegment(spice, handle, 'EDITED', SCALARS, rowsFor(SCALARS, 260, 4));
    for (let i = 0; i < 120; i++) await spice.ekdelr(handle, segno, i < 60 ? 20 : i);
    for (let i = 0; i < 30; i++) await spice.ekucec(handle, segno, 3 * i, 'C', i % 4 === 0 ? null : `new ${i % 5}`);
  }),
};

/** Files of which only a hash is kept. */
export const HASHED_SEEDS = Array.from({ length: 20 }, (_, i) => 5000 + i);

export const playSeed = (spice, path, seed) => play(spice, path, callSequence(seed));

/** JSON has no infinities and no negative zero. */
export const toJson = (value) =>
  JSON.stringify(value, (_, item) =>
    typeof item === 'number' && (!Number.isFinite(item) || Object.is(item, -0))
      ? { number: item === 0 ? '-0' : `${item}` }
      : item,
  );

export const fromJson = (text) => JSON.parse(text, (_, item) => (item?.number ? Number(item.number) : item));
