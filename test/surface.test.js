// What has been released keeps working: released-surface.json may grow but not shrink. types/released.ts holds the types.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import { COMMANDS } from '../dist/cli/run.js';

const { entries, commands } = JSON.parse(readFileSync(new URL('released-surface.json', import.meta.url), 'utf8'));

function flagsOf({ options }) {
  return Object.entries(options).flatMap(([name, { choices, value, short, repeats }]) => [
    ...(choices?.map((choice) => `--${name} ${choice}`) ?? [`--${name}${value ? ' VALUE' : ''}`]),
    ...(short ? [`-${short} for --${name}`] : []),
    ...(repeats ? [`--${name} repeats`] : []),
  ]);
}

const missing = (released, present) => released.filter((name) => !present.includes(name));

for (const [entry, names] of Object.entries(entries)) {
  test(`${entry} exports all that it has released`, async () => {
    assert.deepEqual(missing(names, Object.keys(await import(entry))), []);
  });
}

for (const [name, flags] of Object.entries(commands)) {
  test(`ekernel ${name} takes all the flags that it has released`, async () => {
    assert.deepEqual(missing(flags, flagsOf((await COMMANDS[name]()).command)), []);
  });
}

test.run();
