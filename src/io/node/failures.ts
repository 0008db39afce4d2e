import { fileURLToPath } from 'node:url';
import { describe, EkError, invalidArgument } from '../../errors.js';
import { shownName } from '../location.js';

const REASONS: Record<string, string> = {
  EACCES: 'permission denied',
  EDQUOT: 'the disk quota is used up',
  EISDIR: 'it is a directory',
  EMFILE: 'too many files are open',
  ENOENT: 'no such file or directory',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'part of the path is not a directory',
  EROFS: 'the file system is read-only',
};

export function errno(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Turns an error of the operating system into one of ours. */
export function fileError(code: string, file: string, what: string, cause: unknown): EkError {
  if (cause instanceof EkError) return cause;
  return new EkError(code, `${what}: ${REASONS[errno(cause) ?? ''] ?? (cause as Error).message}`, { file, cause });
}

export function toPath(location: string | URL): string {
  if (typeof location !== 'string' && !(location instanceof URL)) {
    throw invalidArgument(`expected a path, not ${describe(location)}`);
  }
  if (typeof location === 'string' && !/^(file|https?):\/\//i.test(location)) {
    if (location.trim() === '') throw new EkError('SPICE(BLANKFILENAME)', 'the file name is blank');
    return location;
  }
  try {
    return fileURLToPath(location);
  } catch {
    throw invalidArgument(`${shownName(location)} is not a local file`);
  }
}
