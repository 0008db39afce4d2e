// The viewer in real Chromium. Expected values are the rows written here, or CSPICE's answers for the real kernels.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import axe from 'axe-core';
import { createEk, openEk } from 'ekernel';
import { serveViewer } from 'ekernel/viewer';
import { test } from 'uvu';
import { root } from '../support/examples.js';
import { kernel, testWith } from '../support/needs.js';
import { scratchDir } from '../support/scratch.js';
import { launch, settled } from './browser.js';

const MARKUP = '<img src=x onerror="document.title=1"><b>bold</b>';
const folder = scratchDir();
const [LOG, LONG, CUT, BROKEN] = ['log.bdb', 'long.bdb', 'cut.bdb', 'broken.bdb'].map((name) => join(folder, name));
const LONG_ROWS = 400_000;

/** A row at noon on each of the first 100 days of 2031. */
const ROWS = Array.from({ length: 100 }, (_, i) => ({
  WHEN: new Date(Date.UTC(2031, 0, 1 + i, 12)),
  KIND: i % 4 === 0 ? 'rare' : 'usual',
  COUNT: (i * 37) % 100,
  NOTE: [MARKUP, null, ''][i] ?? (i === 1 ? null : `note ${i}`),
  PROSE: i === 42 ? ['open the (main)', 'Valve slowly'] : ['nothing'],
}));

async function write(path, table, columns, rows, comments) {
  const out = await createEk(path, { comments });
  await out.addTable(table, columns).write(rows);
  await out.close();
}

let browser;

async function prepare() {
  const columns = {
    WHEN: { type: 'time' },
    KIND: { type: 'character' },
    COUNT: { type: 'integer' },
    NOTE: { type: 'character', nullable: true },
    PROSE: { type: 'character', length: 20, size: 'variable' },
  };
  await write(LOG, 'LOG', columns, ROWS, [MARKUP]);
  await write(
    LONG,
    'LONG',
    { N: { type: 'integer' } },
    Array.from({ length: LONG_ROWS }, (_, N) => ({ N })),
  );
  const bytes = readFileSync(LOG);
  writeFileSync(CUT, bytes.subarray(0, 5000));
  // A string's length is in the five bytes before it.
  writeFileSync(BROKEN, bytes.fill(127, bytes.indexOf('note 5') - 5, bytes.indexOf('note 5')));
  return launch();
}

test.after(() => browser?.close());

/** Runs `body` on a page, which must raise no error and fetch only from `url`'s server. */
async function visit(url, body, options) {
  browser ??= await prepare();
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
  const faults = [];
  page.setDefaultTimeout(60_000);
  page.on('pageerror', (error) => faults.push(error));
  page.on('request', (request) => new URL(request.url()).origin === new URL(url).origin || faults.push(request.url()));
  try {
    await page.goto(url);
    await body(page);
    assert.deepEqual(faults, []);
  } finally {
    await page.close();
  }
}

function viewing(name, files, body, { needs = [], ...options } = {}) {
  testWith('chromium', ...needs)(name, async () => {
    browser ??= await prepare();
    const viewer = await serveViewer(files);
    await visit(viewer.url, body, options).finally(viewer.close);
  });
}

const sees = (page, text) => page.getByText(text).first().waitFor();
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const follow = (page, name) => page.getByRole('link', { name }).first().click();
const queryText = (page) => page.getByLabel('Query').inputValue();

/** Waits until a row of the grid has these cells at its start, after its number. */
const rowStarts = (page, row, ...cells) =>
  page.waitForFunction(
    ([id, wanted]) => wanted.every((text, c) => document.getElementById(id)?.children[c + 1]?.textContent === text),
    [`row-${row}`, cells],
  );

async function enter(page, label, text) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press('Enter');
}

async function download(page, format) {
  const [saved] = await Promise.all([page.waitForEvent('download'), press(page, `Download ${format}`)]);
  return readFile(await saved.path());
}

viewing('markup stays text, and a null differs from a blank', [LOG], async (page) => {
  await rowStarts(page, 0, '2031-01-01T12:00:00.000', 'rare', '0', MARKUP);
  assert.deepEqual(await Promise.all([1, 2].map((row) => page.locator(`#row-${row} td`).nth(4).innerHTML())), [
    '<i class="null">null</i>',
    '',
  ]);
  await page.locator('#row-0').click();
  await page.locator('dd', { hasText: MARKUP }).waitFor();
  await follow(page, 'Tables and comments');
  await page.locator('pre', { hasText: MARKUP }).waitFor();
  await sees(page, '2031-01-01T12:00:00.000000 to 2031-04-10T12:00:00.000000');
  assert.deepEqual([await page.locator('img').count(), await page.title()], [0, 'log.bdb - ekernel']);
});

viewing('columns sort, times switch, and Back and reload keep the view', [LOG], async (page) => {
  await press(page, 'COUNT');
  await page.locator('[aria-sort=ascending]').waitFor();
  await press(page, 'COUNT');
  // 27 × 37 = 999.
  await rowStarts(page, 0, '2031-01-28T12:00:00.000', 'usual', '99');
  assert.equal(await queryText(page), 'SELECT * FROM LOG ORDER BY [COUNT] DESC');
  await page.getByLabel('Times').selectOption('doy');
  await page.reload();
  await rowStarts(page, 0, '2031-028T12:00:00.000');
  await page.getByLabel('Times').selectOption('et');
  // 11,350 days after J2000, and 69.184 s by which ET is ahead.
  await page.locator('#row-0', { hasText: '980640069.18' }).waitFor();
  await page.goBack();
  await rowStarts(page, 0, '2031-028T12:00:00.000');
});

viewing('a search finds a phrase across elements, and leads to its row', [LOG], async (page) => {
  await sees(page, '100 rows');
  await page.keyboard.press('/');
  await page.keyboard.type('(MAIN) valve\n');
  await rowStarts(page, 0, '42', 'PROSE');
  assert.equal(await page.locator('mark').textContent(), '(main) Valve');
  await page.locator('#row-0').click();
  await follow(page, 'Row 42 of LOG');
  await page.locator('#row-42[aria-selected=true]').waitFor();
  await page.locator('dd', { hasText: 'open the (main) Valve slowly' }).waitFor();
});

viewing('a drag across the timeline filters the rows, which download as CSV and as an EK', [LOG], async (page) => {
  await page.locator('.legend').waitFor();
  assert.deepEqual(await page.locator('.legend li').allTextContents(), ['usual 75', 'rare 25']);
  // The rows lie a hundredth of the width apart, the first half of that from the edge.
  const { x, y, width } = await page.locator('.chart').boundingBox();
  await page.mouse.move(x + 0.2 * width, y + 50);
  await page.mouse.down();
  await page.mouse.move(x + 0.3 * width, y + 50);
  await page.mouse.up();
  await page.getByText('10 rows', { exact: true }).waitFor();
  assert.match(await queryText(page), /^SELECT \* FROM LOG WHERE WHEN >= '2031-01-2.*' AND WHEN <= '2031-01-3.*'$/);

  const expected = ROWS.slice(20, 30).map(({ NOTE }) => NOTE);
  assert.deepEqual(String(await download(page, 'CSV')).match(/note \d+/g), expected);
  const ek = await openEk(await download(page, 'EK'));
  assert.deepEqual(
    (await (await ek.query('SELECT NOTE FROM LOG')).toArray()).map(({ NOTE }) => NOTE),
    expected,
  );

  await enter(page, 'From', "2031-01-29' OR '");
  await page.getByRole('alert').first().waitFor();
  await follow(page, 'All times');
  await page.getByLabel('coloured by').selectOption('COUNT');
  await sees(page, 'others 93');
});

viewing('the query box takes any query, points at errors, and cancels', [LOG, LONG], async (page) => {
  await enter(page, 'Query', 'SELECT KIND, COUNT(*) FROM LOG GROUP BY KIND ORDER BY KIND');
  await rowStarts(page, 1, 'usual', '75');
  await enter(page, 'Query', 'SELECT KINT FROM LOG');
  assert.match(await page.getByRole('alert').textContent(), /\n {2}SELECT KINT FROM LOG\n {9}\^{4}$/);
  await follow(page, 'All files');
  await page.locator('h2', { hasText: 'All files' }).waitFor();
  await enter(page, 'Query', 'SELECT COUNT(DISTINCT A.N) FROM LONG A, LONG B, LOG WHERE A.N <> B.N');
  await page.getByText('Back to').waitFor();
  await press(page, 'Cancel');
  await sees(page, 'Cancelled');
  await enter(page, 'Query', 'SELECT MAX(N) FROM LONG');
  await rowStarts(page, 0, String(LONG_ROWS - 1));
});

viewing('the grid reaches the last row of a long table, by scrolling and by keys', [LONG], async (page) => {
  const last = LONG_ROWS - 1;
  const isInView = (row) =>
    page.waitForFunction((id) => {
      const [own, grid] = [`#${id}`, '[role=grid]'].map((name) =>
        document.querySelector(name)?.getBoundingClientRect(),
      );
      return own && own.top >= grid.top && own.bottom <= grid.bottom + 1;
    }, `row-${row}`);
  await rowStarts(page, 0, '0');
  await page.getByRole('grid').evaluate((grid) => grid.scrollTo(0, grid.scrollHeight));
  await rowStarts(page, last, String(last));
  await isInView(last);
  for (const [key, row] of [
    ['Home', 0],
    ['ArrowDown', 1],
    ['End', last],
    ['ArrowUp', last - 1],
  ]) {
    await page.getByRole('grid').press(key);
    await page.locator('dd').getByText(String(row), { exact: true }).waitFor();
    await isInView(row);
  }
  await page.keyboard.press('Escape');
  await page.locator('aside').waitFor({ state: 'detached' });
});

viewing('damaged files show their errors, and the others go on working', [CUT, LOG, BROKEN], async (page) => {
  await rowStarts(page, 0, '2031-01-01T12:00:00.000');
  await follow(page, 'cut.bdb');
  assert.match(await page.getByRole('alert').first().textContent(), /cut\.bdb: the file is cut short/);
  await page.locator('.files li', { hasText: 'broken.bdb' }).getByText('LOG').click();
  await page
    .getByRole('alert')
    .filter({ hasText: /broken\.bdb: damaged file/ })
    .waitFor();
  await follow(page, 'File map');
  await sees(page, /The check found \d+ error/);
  await page.locator('.squares .colour-fault').first().waitFor();
  await enter(page, 'Byte', '8');
  await sees(page, /^file record: internal/);
  await page.locator('.files li', { hasText: 'log.bdb' }).getByText('LOG', { exact: true }).click();
  await rowStarts(page, 5, '2031-01-06T12:00:00.000', 'usual', '85', 'note 5');
});

testWith('chromium')('on a static host, the page takes a dropped file and a URL, and uploads nothing', async () => {
  const types = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };
  const methods = new Set();
  const host = createServer(async ({ url, method }, response) => {
    methods.add(method);
    const path = url === '/cruise.bdb' ? join(root, 'samples', url) : join(root, 'dist/site', url);
    response.setHeader('content-type', types[extname(url)] ?? 'text/plain').end(await readFile(path).catch(() => ''));
  });
  await once(host.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${host.address().port}`;
  await visit(`${origin}/index.html`, async (page) => {
    await sees(page, 'Drop an E-kernel');
    await page.evaluate(
      (bytes) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([Uint8Array.from(bytes)], 'dropped.bdb'));
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
      },
      [...readFileSync(LOG)],
    );
    await rowStarts(page, 0, '2031-01-01T12:00:00.000', 'rare');
    await enter(page, 'URL of a kernel', `${origin}/cruise.bdb`);
    await sees(page, 'Solar arrays deployed');
    await page.reload();
    await sees(page, 'Solar arrays deployed');
  }).finally(() => host.close().closeAllConnections());
  assert.deepEqual([...methods], ['GET']);
});

viewing(
  'the Cassini kernels can be searched and filtered',
  ['11A.bdb', 'S99_CIMSSSUPa.bep'].map(kernel),
  async (page) => {
    await sees(page, '4,133 rows');
    await enter(page, 'Query', "SELECT COMMAND FROM CASSINI_CMD_DICT WHERE SUBSYSTEM = 'ISS'");
    await page.getByText('84 rows', { exact: true }).waitFor();
    await enter(page, 'Search', 'flight software');
    await sees(page, '138 hits');
    await follow(page, 'CASSINI_SP_REQUEST');
    await page.getByLabel('From', { exact: true }).fill('2017-05-01');
    await enter(page, 'To', '2017 MAY 8');
    await page.getByText('157 rows', { exact: true }).waitFor();
    await follow(page, 'File map');
    await sees(page, 'The check found no errors.');
  },
  { needs: ['kernels'] },
);

for (const [colorScheme, width] of [
  ['light', 1280],
  ['dark', 390],
]) {
  viewing(
    `axe finds nothing serious, and nothing sticks out, in the ${colorScheme} theme at ${width} pixels`,
    [LOG, CUT],
    async (page) => {
      for (const [hash, sign] of [
        ['row=1', 'dd'],
        ['search=note&row=0', 'dd mark'],
        ['query=SELECT', '.failure'],
        ['tab=about', '.sheet pre'],
        ['tab=map', '.squares'],
      ]) {
        await page.goto(`${page.url().split('#')[0]}#${hash}`);
        await page.locator(sign).first().waitFor();
        await settled(page);
        const { violations } = await page.evaluate(`${axe.source}; axe.run({ preload: false })`);
        const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
        assert.deepEqual(
          serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
          [],
          hash,
        );
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width, hash);
      }
    },
    { colorScheme, viewport: { width, height: 800 } },
  );
}

test.run();
