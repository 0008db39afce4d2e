// Finds the files in a folder, and those that match a pattern.

import { type BigIntStats, promises as fs } from 'node:fs';
import { parse, sep } from 'node:path';
import { isRemote, isUrl } from '../location.js';
import { fileError, toPath } from './failures.js';

async function statOf(location: string | URL): Promise<BigIntStats | undefined> {
  return isRemote(location) ? undefined : fs.stat(toPath(location), { bigint: true }).catch(() => undefined);
}

/** Unlike `path.join`, this leaves `..` for the system to resolve, which matters after a symbolic link. */
export function inFolder(folder: string, name: string): string {
  return folder.endsWith(sep) || folder.endsWith('/') ? folder + name : folder + sep + name;
}

export async function isFolder(location: string | URL): Promise<boolean> {
  return (await statOf(location))?.isDirectory() ?? false;
}

async function idOf(path: string, stats: BigIntStats | undefined): Promise<string> {
  // Some network file systems give every file the number 0.
  return stats?.ino ? `${stats.dev}:${stats.ino}` : fs.realpath(path).catch(() => path);
}

/** Equal for all the paths and links that lead to one file. */
export async function fileId(location: string | URL): Promise<string> {
  return isRemote(location) ? String(location) : idOf(toPath(location), await statOf(location));
}

/**
 * The files in and below a folder, in name order. Links are followed, to each folder once, and a broken one counts as
 * a file. Names that start with a dot are left out, since writers keep their unfinished files under such names.
 */
export async function filesBelow(location: string | URL): Promise<string[]> {
  const files: string[] = [];
  const visited = new Set<string>();
  async function visit(path: string): Promise<void> {
    const stats = await statOf(path);
    if (!stats || stats.isFile()) files.push(path);
    if (!stats?.isDirectory()) return;
    const id = await idOf(path, stats);
    if (visited.has(id)) return;
    visited.add(id);
    const names = await fs.readdir(path).catch((cause) => {
      throw fileError('SPICE(FILEOPENFAIL)', path, 'the folder cannot be listed', cause);
    });
    for (const name of names.sort()) if (!name.startsWith('.')) await visit(inFolder(path, name));
  }
  await visit(toPath(location));
  return files;
}

const WILDCARD = /[*?]/;

function matcherOf(part: string): RegExp {
  const source = part.replace(/[$()+.[\]^{|}]/g, '\\$&').replace(/\*+|\?/g, (mark) => (mark === '?' ? '.' : '.*'));
  return new RegExp(`^${part.startsWith('.') ? '' : '(?!\\.)'}${source}$`, 'iu');
}

async function matchesOf(pattern: string): Promise<string[]> {
  // The root is never a pattern, though it may be `\\?\C:\`.
  const { root } = parse(pattern);
  let paths = [root];
  for (const [, part, separator] of pattern.slice(root.length).matchAll(/([^\\/]+)([\\/]*)/g)) {
    const longer: string[] = [];
    const matcher = WILDCARD.test(part) ? matcherOf(part) : undefined;
    for (const path of paths) {
      const names = matcher ? await fs.readdir(path || '.').catch(() => []) : [part];
      for (const name of names.sort()) if (matcher?.test(name) ?? true) longer.push(path + name + separator);
    }
    paths = longer;
  }
  const found = await Promise.all(paths.map(statOf));
  return paths.filter((_, i) => found[i]);
}

/**
 * On Windows, whose shells leave that to the program, replaces operands that have `*` or `?` with the paths that
 * match. One that matches nothing stays, to be reported as missing.
 */
export async function expandPatterns<T>(operands: readonly T[]): Promise<(T | string)[]> {
  const expanded = operands.map(async (operand) => {
    const isPath = typeof operand === 'string' && !isUrl(operand);
    const matches = process.platform === 'win32' && isPath && WILDCARD.test(operand) ? await matchesOf(operand) : [];
    return matches.length > 0 ? matches : [operand];
  });
  return (await Promise.all(expanded)).flat(1) as (T | string)[];
}
