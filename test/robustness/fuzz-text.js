// Mutates valid text, token by token, for each of the text parsers.
import { readFileSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { KernelSet, openEk } from 'ekernel';
import { convertDas } from 'ekernel/das';
import { createSpice } from 'ekernel/spice';
import { collect, fixture } from '../support/ek-files.js';
import { scratchPath } from '../support/scratch.js';
import { succeeds } from './fuzz-files.js';

const vectors = (name) => JSON.parse(readFileSync(new URL(`../vectors/${name}.json`, import.meta.url)));
const time = vectors('time');
const ODD_TOKENS = [
  '',
  ' ',
  '\n',
  '\t',
  '\0',
  "'",
  '"',
  '(',
  ')',
  ',',
  '=',
  '-',
  '.',
  '@',
  '^',
  '$',
  '+',
  '*',
  'é',
  '\ud800',
  '0',
  '-1',
  '1e999',
  '2147483648',
  '7FFFFFFF',
  '9'.repeat(400),
  '__proto__',
  'constructor',
];

function mutate(random, samples) {
  const tokensOf = (text) => text.match(/\w+|\W/g) ?? [];
  const tokens = tokensOf(random.pick(samples));
  const others = tokensOf(random.pick(samples));
  for (let n = random.pick([1, 1, 2, 4]); n > 0; n--) {
    // Headers, which hold the counts, get more than their share.
    const at = random.int(0, random.chance(0.3) ? Math.min(tokens.length, 140) : tokens.length);
    const piece = tokens
      .slice(at, at + random.int(1, 6))
      .join('')
      .slice(0, 700);
    const added = random.pick([
      random.pick(ODD_TOKENS),
      random.pick(others) ?? '',
      '',
      piece.repeat(random.pick([2, 3, 3000])),
    ]);
    tokens.splice(at, random.int(0, 2), added);
  }
  return tokens.join('');
}

const QUERIES = [
  "SELECT I, V FROM MIXED WHERE (I > 1 OR NOT C LIKE '*a%') AND D IS NOT NULL ORDER BY T DESC, C LIMIT 5;",
  "SELECT A.I, B.C FROM MIXED A, PACKED B WHERE A.I = B.I AND B.T BETWEEN '2000 JAN 1' AND 'GLL SCLK 1/1:0:1'",
  "select count(*) from packed where c in ('a', \"b\", '') and i not between -1.5e0 and (3) and d <> i",
  'SELECT * FROM EMPTY E, MIXED WHERE E.I ^= MIXED.I AND E.T <= MIXED.T',
];

const ek = await openEk(readFileSync(fixture('all-classes.bdb')));
const spice = createSpice();
const transfer = readFileSync(fixture('finite.xfr'), 'latin1');
const declarations = vectors('declarations').declarations.map(({ declaration }) => declaration);
const clocks = new KernelSet();
await clocks.load(Buffer.from(time.sclk));

const PARSERS = {
  async transfer(random) {
    const output = scratchPath();
    await convertDas(Buffer.from(mutate(random, [transfer]), 'latin1'), output, { to: 'little' }).finally(() =>
      rmSync(dirname(output), { recursive: true }),
    );
  },
  query: async (random) => collect(await ek.query(mutate(random, QUERIES))),
  async declaration(random) {
    const handle = await spice.ekops();
    await spice.ekbseg(handle, 'T', ['C'], [mutate(random, declarations)]).finally(() => spice.ekcls(handle));
  },
  time: (random) =>
    spice.et2utc(
      spice.str2et(
        mutate(
          random,
          time.str2et.map(({ input }) => input),
        ),
      ),
      random.pick(['C', 'D', 'J', 'ISOC']),
      3,
    ),
  clock: (random) =>
    clocks.scs2e(
      random.pick([-77, -82]),
      mutate(
        random,
        time.scs2e.map(({ input }) => input),
      ),
    ),
  async 'text kernel'(random) {
    const kernels = new KernelSet();
    const bodies = "\\begindata\nNAIF_BODY_NAME += ( 'A', 'B''s' )\nNAIF_BODY_CODE += ( 1, 2 )\n";
    await kernels.load(Buffer.from(mutate(random, [time.leapseconds, time.sclk, bodies])));
    kernels.et2utc(kernels.str2et('2010 JUN 30'), 'ISOC', 3);
    kernels.bodc2n(1);
    await succeeds(() => kernels.scs2e(-77, '1/1:0:1'));
  },
};

export const TEXT_KINDS = Object.keys(PARSERS);

export async function fuzzText(kind, random) {
  return (await succeeds(() => PARSERS[kind](random))) ? 'accepted' : 'refused';
}
