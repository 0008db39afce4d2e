import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { convertDas, createDas, MemoryFile, openDas } from 'ekernel/das';
import { test } from 'uvu';
import { dasbt, dastb } from '../judge/transfer.js';
import { rejectsWith } from '../support/assert.js';
import { assertSameBytes, contentsOf, fileOf, fixture, writableCopy } from '../support/ek-files.js';
import { kernel, REAL_EKS, testWith } from '../support/needs.js';
import { seeded } from '../support/random.js';
import { RawFile } from '../support/raw-ek.js';
import { scratchPath } from '../support/scratch.js';

const transfer = readFileSync(fixture('finite.xfr'), 'latin1');

async function converted(input, to) {
  const output = scratchPath();
  await convertDas(input, output, { to });
  return output;
}

async function doublesFile(values, options) {
  const path = scratchPath();
  const das = await createDas(path, options);
  await das.append('double', values);
  await das.close();
  return path;
}

testWith('kernels')('the Deimos files convert to each other, and real EKs survive a round trip', async () => {
  const [big, little] = ['big', 'little'].map((order) => kernel(`deimos_k005_tho_v01.${order}.bds`));
  await assertSameBytes(await converted(big, 'little'), little);
  await assertSameBytes(await converted(little, 'big'), big);
  for (const name of REAL_EKS) {
    const copy = await converted(kernel(name), 'little');
    assert.deepEqual(await contentsOf(copy), await contentsOf(kernel(name)));
    await assertSameBytes(await converted(copy, 'big'), kernel(name));
  }
});

testWith('cspice', 'kernels')(
  "transfer files of real kernels equal CSPICE's, and so do the files made from them",
  async () => {
    for (const name of [...REAL_EKS, 'phobos_lores.bds', 'deimos_k005_tho_v01.big.bds']) {
      const theirs = dasbt(kernel(name));
      assert.ok(readFileSync(await converted(kernel(name), 'transfer')).equals(readFileSync(theirs)), name);
      const binary = await converted(theirs, 'little');
      // In a DSK, CSPICE leaves stale memory after the last value of each array.
      if (REAL_EKS.includes(name)) await assertSameBytes(binary, dastb(theirs));
      else assert.ok(readFileSync(dasbt(binary)).equals(readFileSync(theirs)), name);
    }
  },
);

testWith('cspice')('doubles of every size are encoded as in CSPICE, and come back exactly', async () => {
  const random = seeded(1);
  const bits = Uint32Array.from({ length: 6000 }, (_, i) => random.int(0, i % 20 === 1 ? 2 ** 20 : 2 ** 32 - 1));
  const values = [...new Float64Array(bits.buffer).filter(Number.isFinite), Number.MIN_VALUE, -Number.MAX_VALUE];
  const path = await doublesFile(values);
  const text = await converted(path, 'transfer');
  assert.equal(readFileSync(text, 'latin1'), readFileSync(dasbt(path), 'latin1'));
  await assertSameBytes(await converted(text, 'little'), path);
});

test('every direction agrees with the fixtures', async () => {
  const little = fixture('finite.bdb');
  const big = fileOf(new RawFile(readFileSync(little)).bigEndian());
  const forms = { little, big, transfer: fixture('finite.xfr') };
  for (const input of Object.values(forms)) {
    for (const [to, expected] of Object.entries(forms))
      assert.deepEqual(readFileSync(await converted(input, to)), readFileSync(expected));
  }
});

test('transfer files may have been through an editor', async () => {
  const forms = [
    transfer.replaceAll('\n', '\r\n'),
    `\xef\xbb\xbf${transfer}\n\n`,
    transfer.trimEnd(),
    transfer.replace("'FF^2'", "'+ff^+2'").replaceAll('\n', ' \n'),
  ];
  for (const text of forms)
    await assertSameBytes(await converted(Buffer.from(text, 'latin1'), 'little'), fixture('finite.bdb'));
});

test('text around a transfer file is passed over', async () => {
  const convert = async (text) => {
    const output = new MemoryFile();
    await convertDas(Buffer.from(text, 'latin1'), output, { to: 'little' });
    return output.bytes();
  };
  const header = `From: someone\r\nSubject: a DASETF file\r\n${'Received: by a host\r\n'.repeat(200)}\r\n`;
  for (const text of [`\n${transfer}`, header + transfer, `${transfer}\n-- \nRegards`]) {
    assert.deepEqual(await convert(text), await convert(transfer));
  }
  await rejectsWith(openDas(Buffer.from(`Subject: x\n\n${transfer}`)), 'SPICE(TRANSFERFILE)');
});

test('a faulty transfer file is refused by line, and leaves nothing', async () => {
  const faults = [
    [transfer.slice(0, 5000), /line \d+/],
    [transfer.slice(0, transfer.indexOf('END_DP')), /cut short/],
    [transfer.replace("'DAS/EK  '", "'DAF/SPK '"), /line 2: .*id word/],
    [transfer.replace("'0'\n", "'1'\n"), /reserved/],
    [transfer.replace("'0'\n", "'-1'\n"), /line 4: .*not a count/],
    [transfer.replace("'1'\n", "'1FFFFF'\n"), /not plausible/],
    [transfer.replace('@27', '@2G'), /hexadecimal/],
    [transfer.replace("'FF^2'", "'FF^200'"), /not an encoded double/],
    [transfer.replace("'400'\n'0'", "'100000000'\n'0'"), /not an encoded integer/],
    [transfer.replace('BEGIN_DP_BLOCK 1', 'BEGIN_DP_BLOCK 2'), /expected BEGIN_DP_BLOCK 1 128/],
    [`${transfer}'0'\n`, /after the end/],
    [`${transfer}Next:\n${transfer}`, /second transfer file/],
    [transfer.slice(0, 40) + 'x'.repeat(600_000), /too long/],
  ];
  const output = scratchPath();
  for (const [text, pattern] of faults) {
    await rejectsWith(
      convertDas(fileOf(Buffer.from(text, 'latin1')), output, { to: 'big' }),
      'SPICE(BADDASTRANSFERFILE)',
      pattern,
    );
  }
  assert.deepEqual(readdirSync(dirname(output)), []);
});

test('an apostrophe in the name survives, and what has no encoding is refused (D14, D15)', async () => {
  const das = await openDas(
    await converted(await converted(await doublesFile([1], { internalName: "it's" }), 'transfer'), 'big'),
  );
  assert.equal(das.internalName, "it's");
  await das.close();
  for (const value of [Number.NaN, Number.NEGATIVE_INFINITY]) {
    await rejectsWith(converted(await doublesFile([1, value]), 'transfer'), 'SPICE(INVALIDVALUE)', /address 2/);
  }
  await rejectsWith(converted(await doublesFile([], { internalName: 'a\nb' }), 'transfer'), 'SPICE(BADDASFILE)');
  await rejectsWith(converted(fixture('finite.bdb'), 'vax'), 'SPICE(INVALIDARGUMENT)');
});

test('a file can be converted in place', async () => {
  const path = writableCopy(fixture('finite.bdb'));
  await rejectsWith(convertDas(path, path, { to: 'big' }), 'SPICE(FILEOPENFAIL)');
  for (const to of ['big', 'transfer', 'transfer', 'little']) await convertDas(path, path, { to, overwrite: true });
  await assertSameBytes(path, fixture('finite.bdb'));
});

test.run();
