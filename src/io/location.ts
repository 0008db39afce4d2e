// The ways to say where a file is, and how to show one.

import type { MemoryFile } from './memory-file.js';

/** Where a file is written or edited: a path, a `file:` URL or a `MemoryFile`. */
export type FileLocation = string | URL | MemoryFile;

/** A scheme has two letters or more, unlike a drive of Windows. */
const SCHEME = /^[a-z][a-z\d+.-]+:\/\//i;

export function isUrl(text: string): boolean {
  return SCHEME.test(text);
}

export function isRemote(input: unknown): boolean {
  return (typeof input === 'string' || input instanceof URL) && /^https?:\/\//i.test(String(input));
}

/** How to name a file in messages and in data. A URL loses its user, password, query and fragment, which hold secrets. */
export function shownName(location: FileLocation): string {
  const text = String(location);
  const [scheme] = SCHEME.exec(text) ?? [];
  if (scheme === undefined) return text;
  if (URL.canParse(text)) {
    const { protocol, host, pathname } = new URL(text);
    return `${protocol}//${host}${pathname}`;
  }
  // A password with a / or ? in it is a common reason why a URL does not parse.
  const afterUser = text.slice(scheme.length).replace(/^[^/?#]*:.*@|^[^?#]*@/s, '');
  return scheme + afterUser.replace(/[?#].*/s, '');
}

/** The location as it is now, since a URL object can be changed. */
export function fixed<T>(location: T): T | URL {
  return location instanceof URL ? new URL(location) : location;
}
