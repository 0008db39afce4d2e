// Gives a new file or folder the owner and permissions of an old one, such that nobody gains access.

import { existsSync, type promises as fs, type Stats } from 'node:fs';
import { errno } from './failures.js';

/** How file systems that keep no permissions refuse to change them. */
const REFUSALS = ['EPERM', 'EACCES', 'ENOTSUP', 'ENOSYS', 'EINVAL'];
const GROUP_AND_OTHERS = 0o077;

/** Leaves the group and others only what both had, which is safe whoever is in the group. */
function narrowed(mode: number): number {
  const common = mode & (mode >> 3) & 0o7;
  return (mode & ~GROUP_AND_OTHERS) | (common << 3) | common;
}

/** Tells whether the group could be kept. Only root may give a file away, but any member may keep its group. */
async function copyOwner(to: fs.FileHandle, { uid, gid }: Stats): Promise<boolean> {
  await to.chown(uid, gid).catch(() => to.chown(-1, gid).catch(() => {}));
  return (await to.stat()).gid === gid;
}

async function setMode(to: fs.FileHandle, mode: number): Promise<void> {
  try {
    await to.chmod(mode & 0o7777);
  } catch (error) {
    if (!REFUSALS.includes(errno(error) ?? '')) throw error;
  }
}

/**
 * Node can neither see nor set an access control list, so on Linux the system's `cp` copies it. That also removes a
 * list that the new file has from its folder. False if `cp` could have done it, but failed.
 */
async function copyAcl(from: string, to: fs.FileHandle): Promise<boolean> {
  const cp = ['/bin/cp', '/usr/bin/cp', '/run/current-system/sw/bin/cp'].find((path) => existsSync(path));
  if (process.platform !== 'linux' || !cp || !existsSync('/proc/self/fd')) return true;
  const { spawnSync } = await import('node:child_process');
  try {
    const { status, stderr } = spawnSync(cp, ['--attributes-only', '--preserve=mode', '--', from, '/proc/self/fd/3'], {
      stdio: ['ignore', 'ignore', 'pipe', to.fd],
      env: {},
    });
    // BusyBox's cp has no such option, and says so.
    return status === 0 || String(stderr).includes('attributes-only');
  } catch {
    return false;
  }
}

/** `to` must still be empty, and open to its owner alone. */
export async function copyFileAccess(from: string, old: Stats, to: fs.FileHandle): Promise<void> {
  if (process.platform === 'win32') return;
  const hasGroup = await copyOwner(to, old);
  // Where there is a list, the group's bits are the most that it grants to anyone, and not the group's own rights.
  const hasAcl = (old.mode & GROUP_AND_OTHERS) === 0 || (await copyAcl(from, to));
  await setMode(to, hasGroup && hasAcl ? old.mode : narrowed(old.mode));
}

/** Opens a new folder to those who may write in its parent. */
export async function copyFolderAccess(parent: Stats, to: fs.FileHandle): Promise<void> {
  await setMode(to, (await copyOwner(to, parent)) ? parent.mode : narrowed(parent.mode));
}
