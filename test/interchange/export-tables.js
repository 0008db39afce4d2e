// Seeded tables of values that are awkward to export.
import { createEk, MemoryFile, openEk } from '../../dist/index.js';
import { seeded } from '../support/random.js';

const CHARACTERS = [...'abc 09,;|"\'\\#=+-@\t\r\n\x00\x1b\x7f\x85\xa0éж日°’\u2003\u3000\ufeff\uff1d\ufffd😀'];
const EDGES = [
  0,
  -0,
  1e-6,
  9.99e-7,
  2 ** 31 - 1,
  2 ** 31,
  -(2 ** 31),
  1e21,
  5e-324,
  0.1 + 0.2,
  1 / 0,
  -1 / 0,
  Number.NaN,
];

function valueMakers({ int, next, pick, chance }) {
  const text = (alphabet) => Array.from({ length: int(0, 12) }, () => pick(alphabet)).join('');
  return {
    integer: () => (chance(0.05) ? pick([-(2 ** 31), 2 ** 31 - 1]) : ((next() - 0.5) * 10 ** int(0, 9)) | 0),
    double() {
      const value = (next() - 0.5) * 10 ** int(-8, 13);
      return chance(0.1) ? pick(EDGES) : Number(value.toPrecision(int(1, 17)));
    },
    time: () => (chance(0.05) ? pick([536500868.5, 1e30, -1 / 0, Number.NaN]) : (next() - 0.5) * 10 ** int(5, 10)),
    character() {
      if (chance(0.1)) return pick(['C0', 'C1', 'C2', 'plain words '.repeat(int(1, 5))]);
      // Bytes that are not UTF-8, though two of them end to end may be.
      if (chance(0.03)) return Uint8Array.from(pick([[0xe9], [0x61, 0xc3], [0xa9, 0x61]]));
      return chance(0.5)
        ? text([...'abcdefg']) + text(CHARACTERS).slice(0, 1).toWellFormed() + text([...'xyz'])
        : text(CHARACTERS);
    },
  };
}

/** An open table. Some of its columns repeat a few values, as suits a dictionary. */
export async function awkwardTable(seed, rowCount, open = openEk) {
  const random = seeded(seed);
  const makers = valueMakers(random);
  const columns = Array.from({ length: random.int(1, 8) }, (_, c) => {
    const [type, size] = [random.pick(Object.keys(makers)), random.pick([1, 1, 2, 'variable'])];
    return {
      name: `C${c}`,
      type,
      size,
      nullable: random.chance(0.5),
      ...(type === 'character' && size !== 1 && { length: 80 }),
    };
  });
  const cells = columns.map(({ type, size, nullable }) => {
    const few = random.chance(0.3) && Array.from({ length: random.int(1, 20) }, makers[type]);
    const value = () => (few ? random.pick(few) : makers[type]());
    const entry = () => (size === 1 ? value() : Array.from({ length: size === 2 ? 2 : random.int(1, 3) }, value));
    return () => (nullable && random.chance(0.2) ? null : entry());
  });
  const file = new MemoryFile();
  const ek = await createEk(file);
  const rows = Array.from({ length: rowCount }, () =>
    Object.fromEntries(columns.map(({ name }, c) => [name, cells[c]()])),
  );
  await ek.addTable('T', columns).write(rows);
  await ek.close();
  return (await open(file.bytes())).table('T');
}
