// The viewer on the large kernel: how much it reads before its first rows, and how it answers keys during a sort.
import { statSync } from 'node:fs';
import { serveViewer } from 'ekernel/viewer';
import { launch } from '../test/viewer/browser.js';
import { eventsKernel } from './commands.js';
import { heading, ms, row, verdict } from './measure.js';

/** A key that shows within this time feels immediate. */
const RESPONSIVE_MS = 100;
const TYPING_PAUSE_MS = 50;

/** Notes, for each key, the time from the press to the end of the next frame. */
function watchKeys() {
  globalThis.delays = [];
  addEventListener('keydown', ({ timeStamp }) =>
    requestAnimationFrame(() => setTimeout(() => globalThis.delays.push(performance.now() - timeStamp))),
  );
}

export async function measureViewer(rows) {
  const file = eventsKernel(rows);
  const [viewer, browser] = [await serveViewer([file]), await launch()];
  const page = await browser.newPage();
  page.setDefaultTimeout(300_000);
  let bytes = 0;
  page.on('response', (response) => {
    if (response.url().includes('/files/')) bytes += Number(response.headers()['content-length']);
  });
  const hasRow = (number) => page.locator(`#row-${number} td:nth-child(2)`);
  const step = async (name, act, judge = () => '') => {
    const [started, before] = [performance.now(), bytes];
    await act();
    const share = (100 * (bytes - before)) / statSync(file).size;
    row(name, ms(performance.now() - started), `${share.toFixed(2)}%`, judge(share));
  };
  const underOnePercent = (share) => `under 1%, ${verdict(share > 0 && share < 1)}`;

  heading(`The viewer, ${rows.toLocaleString('en')} rows`, 'Step', 'Time', 'Of the file read', 'Target');
  await step('the first rows', () => page.goto(viewer.url).then(() => hasRow(0).waitFor()), underOnePercent);
  await step(
    'the last rows',
    () =>
      page
        .getByRole('grid')
        .press('End')
        .then(() => hasRow(rows - 1).waitFor()),
    underOnePercent,
  );
  await page.evaluate(watchKeys);
  await step('the first rows by LEVEL', async () => {
    await page.getByRole('button', { name: 'LEVEL' }).click();
    await page.getByRole('button', { name: 'Cancel' }).waitFor();
    await page.getByLabel('Search').focus();
    while ((await hasRow(0).count()) === 0) await page.keyboard.type('x', { delay: TYPING_PAUSE_MS });
  });
  const delays = await page.evaluate(() => globalThis.delays);
  await step('the rest of that sort', () =>
    page.getByRole('button', { name: 'Cancel' }).waitFor({ state: 'detached' }),
  );
  const slowest = Math.max(...delays);
  row(
    `the slowest of ${delays.length} keys during the sort`,
    ms(slowest),
    '',
    `${RESPONSIVE_MS} ms, ${verdict(delays.length > 0 && slowest <= RESPONSIVE_MS)}`,
  );
  await browser.close();
  await viewer.close();
}
