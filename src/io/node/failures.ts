// Turns the operating system's errors into ours, and locations into paths.

import { fileURLToPath } from 'node:url';
import { describe, EkError, invalidArgument } from '../../errors.js';
import { isUrl, shownName } from '../location.js';

const REASONS: Record<string, string> = {
  EACCES: 'permission denied',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would exceed the size limit',
  EISDIR: 'it is a directory',
  ELOOP: 'its symbolic links form a loop',
  EMFILE: 'too many files are open',
  ENOENT: 'no such file or directory',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'part of the path is not a directory',
  EPERM: 'permission denied',
  EPIPE: 'the reader has closed the pipe',
  EROFS: 'the file system is read-only',
};

export function errno(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** For `catch`, where a missing file is no failure. */
export function orAbsent(error: unknown): undefined {
  if (errno(error) === 'ENOENT') return undefined;
  throw error;
}

/** For work whose failure does not matter. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Whether this is how Windows says that a file is in use. */
export function isBusyOnWindows(error: unknown): boolean {
  return process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(errno(error) ?? '');
}

/** Turns an error of the operating system into one of ours. */
export function fileError(code: string, file: string, what: string, cause: unknown): EkError {
  if (cause instanceof EkError) return cause;
  return new EkError(code, `${what}: ${REASONS[errno(cause) ?? ''] ?? (cause as Error).message}`, { file, cause });
}

export function writeError(file: string, cause: unknown): EkError {
  return fileError('SPICE(FILEWRITEFAILED)', file, 'writing failed', cause);
}

export function toPath(location: string | URL): string {
  if (typeof location !== 'string' && !(location instanceof URL)) {
    throw invalidArgument(`expected a path, not ${describe(location)}`);
  }
  if (typeof location === 'string' && !isUrl(location)) {
    if (location.trim() === '') throw new EkError('SPICE(BLANKFILENAME)', 'the file name is blank');
    return location;
  }
  try {
    return fileURLToPath(location);
  } catch {
    const isOtherScheme = !/^(file|https?):/i.test(String(location));
    const hint = isOtherScheme ? '; of URLs, only file:, http: and https: are understood' : '';
    throw invalidArgument(`${shownName(location)} is not a local file${hint}`);
  }
}
