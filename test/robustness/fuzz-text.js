// Feeds damaged text to each parser. Every file in parsers/ exports some, as functions of a source of random numbers.
import { readdirSync } from 'node:fs';
import { succeeds } from './fuzz-files.js';

const PARSERS = {};
for (const file of readdirSync(new URL('parsers', import.meta.url)).sort()) {
  Object.assign(PARSERS, (await import(`./parsers/${file}`)).PARSERS);
}

export const TEXT_KINDS = Object.keys(PARSERS);

export async function fuzzText(kind, random) {
  return (await succeeds(() => PARSERS[kind](random))) ? 'accepted' : 'refused';
}
