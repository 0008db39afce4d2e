// The manual's JavaScript examples run, and its links lead somewhere. test/cli runs the shell examples of the commands.
import assert from 'node:assert/strict';
import { execFileSync, execSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import { scratchDir } from './support/scratch.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const pages = [
  'README.md',
  ...['docs', 'spec-notes'].flatMap((folder) => readdirSync(join(root, folder)).map((name) => join(folder, name))),
];
const textOf = (page) => readFileSync(join(root, page), 'utf8');

function runExample(code) {
  const folder = scratchDir();
  cpSync(join(root, 'samples'), join(folder, 'samples'), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/ekernel'), 'junction');
  writeFileSync(join(folder, 'example.mjs'), code);
  execFileSync(process.execPath, ['example.mjs'], { cwd: folder, stdio: 'pipe' });
}

for (const page of pages) {
  for (const [i, [, code]] of [...textOf(page).matchAll(/^```js\n(.*?)^```/gms)].entries()) {
    test(`${page}, example ${i + 1}`, () => assert.doesNotThrow(() => runExample(code)));
  }
}

test("the README's first command shows rows of the sample", () => {
  const [, command] = /npm ci && npx ekernel (.*)/.exec(textOf('README.md'));
  const { bin } = JSON.parse(textOf('package.json'));
  assert.match(
    execSync(`"${process.execPath}" ${bin.ekernel} ${command}`, { cwd: root, encoding: 'utf8' }),
    /Solar arrays deployed/,
  );
});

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
