import { readFileSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { KernelSet } from 'ekernel';
import { convertDas } from 'ekernel/das';
import { createSpice } from 'ekernel/spice';
import { timeToEt } from '../../../dist/time/index.js';
import { fixture } from '../../support/ek-files.js';
import { scratchPath } from '../../support/scratch.js';
import { succeeds } from '../fuzz-files.js';
import { mutate } from '../mutate.js';

const vectors = (name) => JSON.parse(readFileSync(new URL(`../../vectors/${name}.json`, import.meta.url)));
const time = vectors('time');
const spice = createSpice();
const transfer = readFileSync(fixture('finite.xfr'), 'latin1');
const declarations = vectors('declarations').declarations.map(({ declaration }) => declaration);
const clocks = new KernelSet();
await clocks.load(Buffer.from(time.sclk));

export const PARSERS = {
  async transfer(random) {
    const output = scratchPath();
    await convertDas(Buffer.from(mutate(random, [transfer]), 'latin1'), output, { to: 'little' }).finally(() =>
      rmSync(dirname(output), { recursive: true }),
    );
  },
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
  'wider time': (random) => timeToEt(mutate(random, ['2001-309', '2004-07-01T04:48:00.5+02:00', '2001-309 12:00 TDB'])),
  utc: (random) =>
    spice.utc2et(
      mutate(
        random,
        time.str2et.map(({ input }) => input),
      ),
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
    await succeeds(() => kernels.sce2s(-82, 1e8));
  },
};
