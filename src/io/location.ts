// The ways to say where a file is, and how to show one.

import type { MemoryFile } from './memory-file.js';

/** Where a file is written or edited: a path, a `file:` URL or a `MemoryFile`. */
export type FileLocation = string | URL | MemoryFile;

export function isRemote(input: unknown): boolean {
  return (typeof input === 'string' || input instanceof URL) && /^https?:\/\//i.test(String(input));
}

/** How to name a file in messages and in data. A URL loses its user, password, query and fragment, which hold secrets. */
export function shownName(location: FileLocation): string {
  const text = String(location);
  const [, scheme, rest] = /^([a-z][a-z\d+.-]+:\/\/)(.*)$/is.exec(text) ?? [];
  if (scheme === undefined) return text;
  if (URL.canParse(text)) {
    const { protocol, host, pathname } = new URL(text);
    return `${protocol}//${host}${pathname}`;
  }
  // A password with a / or ? in it is a common reason why a URL does not parse.
  return scheme + rest.replace(/^[^?#]*@|^[^/?#]*:.*@/s, '').replace(/[?#].*/s, '');
}
