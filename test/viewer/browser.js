// Drives headless Chromium, for the tests of the viewer, its benchmark and its screenshot.
import { chromium } from 'playwright-core';
import { program } from '../support/needs.js';

export const launch = () =>
  chromium.launch({
    executablePath: program('chromium'),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-proxy-server',
      // Chromium looks up its maker's hosts at every start.
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });

/** Waits until the page has stopped working, and the grid has the text of all its rows. */
export const settled = (page) =>
  page.waitForFunction(() => {
    const isLoading = [...document.querySelectorAll('.grid tbody tr')].some((row) => row.children.length < 2);
    const isWaiting = [...document.querySelectorAll('[role=status]')].some(({ textContent }) =>
      textContent.includes('…'),
    );
    return (
      document.querySelector('main > *') && !isLoading && !isWaiting && !document.querySelector('[aria-busy=true]')
    );
  });
