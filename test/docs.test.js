// The manual's examples run twice in a row, and its links lead somewhere.
// A `js` or `sh` block is run; a `text` block straight after it is what it must print. A `console` block is only shown.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import { COMMANDS } from '../dist/cli/run.js';
import { assertSound } from './interchange/support.js';
import { assertSamplesUnchanged, exampleFolder, root, runProgram, runScript } from './support/examples.js';
import { testWith } from './support/needs.js';

const pages = [
  'README.md',
  ...['docs', 'spec-notes'].flatMap((folder) => readdirSync(join(root, folder)).map((name) => join(folder, name))),
].filter((page) => page.endsWith('.md') && page.includes(process.env.PAGE ?? ''));
const textOf = (page) => readFileSync(join(root, page), 'utf8');

async function runTwice(run, code, shown) {
  const folder = exampleFolder();
  for (const _ of [1, 2]) {
    const { stdout } = run(code, folder);
    if (shown) assert.equal(stdout, shown);
  }
  assertSamplesUnchanged(folder);
  // An example that shows damage gives the file a name that says so.
  const isKernel = (file) => file.endsWith('.bdb') && !file.includes('damaged');
  for (const file of readdirSync(folder).filter(isKernel)) await assertSound(join(folder, file));
}

for (const page of pages) {
  const examples = [...textOf(page).matchAll(/^```(js|sh)\n(.*?)^```\n(?:\n```text\n(.*?)^```)?/gms)];
  for (const [i, [, language, code, shown]] of examples.entries()) {
    const name = `${page}, example ${i + 1}`;
    if (language === 'js') test(name, () => runTwice(runProgram, code, shown));
    // This test runs after the installation, and inside the tests.
    else if (!/^npm /m.test(code)) testWith('linux')(name, () => runTwice(runScript, `exec 2>&1\n${code}`, shown));
  }
}

for (const [name, load] of Object.entries(COMMANDS)) {
  testWith('linux')(`the examples in the help of ${name}`, async () => {
    // A server would never end.
    const examples = (await load()).command.examples.filter((example) => !example.startsWith('ekernel view'));
    await runTwice(runScript, examples.join('\n'));
  });
}

test('links lead to files and headings that exist', () => {
  const anchors = (page) =>
    textOf(page)
      .match(/^#+ .*/gm)
      .map((line) =>
        line
          .replace(/^#+ /, '')
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  for (const page of pages) {
    for (const [link, file, anchor] of textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      assert.ok(existsSync(join(root, target)) && (!anchor || anchors(target).includes(anchor)), `${page}: ${link}`);
    }
  }
});

test.run();
