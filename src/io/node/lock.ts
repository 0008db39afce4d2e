// A writer's lock is a directory beside the target, which also holds its temporary files. Each writer first adds a
// marker of its own and then looks for others, so two can never both win, and a dead writer's files are removed by
// names that no live writer uses.

import { promises as fs, mkdirSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { EkError } from '../../errors.js';
import { copyFolderAccess } from './access.js';
import { attempt, errno, isBusyOnWindows } from './failures.js';
import { hash, newOwnerName, ownerOf } from './lock-owner.js';
import { onExit } from './on-exit.js';

const HEARTBEAT_MS = 10_000;
/** For writers whose process cannot be looked up, as on another host. */
const STALE_MS = 60_000;
const ATTEMPTS = 4;

export class WriterLock {
  readonly #directory: string;
  readonly #owner: string = newOwnerName();
  #heartbeat: NodeJS.Timeout | undefined;
  readonly #forgetExit: () => void = onExit(() => this.release());

  private constructor(target: string) {
    const base = basename(target);
    const short = base.length > 60 ? `${base.slice(0, 50)}-${hash(base)}` : base;
    this.#directory = join(dirname(target), `.${short}.lock`);
  }

  static async acquire(target: string, name: string): Promise<WriterLock> {
    const lock = new WriterLock(target);
    try {
      for (let tries = 1; ; tries++) {
        const obstacle = await lock.#enter(tries === ATTEMPTS);
        if (obstacle === undefined) break;
        lock.#removeOwnFiles();
        if (tries === ATTEMPTS) {
          const advice = `if no writer is at work, remove its lock, ${lock.#directory}`;
          throw new EkError('SPICE(FILEOPENCONFLICT)', `${obstacle}; ${advice}`, { file: name });
        }
        // Two that arrive together both step back; chance then lets one of them in.
        await setTimeout(Math.random() * 30);
      }
    } catch (error) {
      lock.release();
      throw error;
    }
    // A write is dated by the file server, whose clock all writers share.
    const renew = (): unknown => fs.writeFile(lock.file('held'), '.', { flag: 'r+' }).catch(() => {});
    lock.#heartbeat = setInterval(renew, HEARTBEAT_MS).unref();
    return lock;
  }

  /** The path for a temporary file that goes with the lock. */
  file(purpose: string): string {
    return join(this.#directory, `${this.#owner}.${purpose}`);
  }

  /** False if someone took this writer for dead, or removed the lock by hand. */
  async isHeld(): Promise<boolean> {
    return (await this.#renewedAt(this.#owner)) !== undefined;
  }

  /** Synchronous, so that it also serves while the process exits. */
  release(): void {
    clearInterval(this.#heartbeat);
    // On a signal, a file that was being created in the background may appear between the two steps.
    for (let pass = 0; pass < 2; pass++) {
      this.#removeOwnFiles();
      attempt(() => rmdirSync(this.#directory));
    }
    // Last, because from here on a signal ends the process at once.
    this.#forgetExit();
  }

  /** Returns what is in the way, if anything is. */
  async #enter(isLastTry: boolean): Promise<string | undefined> {
    const finishing = 'another writer (just finishing) has the file open';
    try {
      // Not in the background, where it could finish after a signal has had the lock released.
      mkdirSync(this.#directory);
      await this.#share().catch(() => {});
    } catch (error) {
      // On Windows, a directory that is being removed can be neither made nor used.
      if (isBusyOnWindows(error) && !isLastTry) return finishing;
      if (errno(error) !== 'EEXIST') throw error;
    }
    try {
      await (await fs.open(this.file('held'), 'wx')).close();
    } catch (error) {
      if (errno(error) === 'ENOENT') return finishing;
      if (errno(error) === 'ENOTDIR') return 'a file stands where the lock should be';
      if (errno(error) !== 'EACCES' && errno(error) !== 'EPERM') throw error;
      attempt(() => rmdirSync(this.#directory));
      return "another user's writer has locked the file";
    }
    for (const entry of await fs.readdir(this.#directory)) {
      const owner = ownerOf(entry);
      if (owner === undefined || owner.name === this.#owner) continue;
      if (owner.isRunning ?? (await this.#isRenewed(owner.name))) {
        return `another writer (${owner.description}) has the file open`;
      }
      // In a sticky folder another user's files must stay. They harm no one.
      await fs.unlink(join(this.#directory, entry)).catch(() => {});
    }
    return undefined;
  }

  /** Whoever may write beside the target may also clear up after us. */
  async #share(): Promise<void> {
    if (process.platform === 'win32') return;
    const { O_RDONLY, O_DIRECTORY, O_NOFOLLOW } = fs.constants;
    const directory = await fs.open(this.#directory, O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
    try {
      await copyFolderAccess(await fs.stat(dirname(this.#directory)), directory);
    } finally {
      await directory.close();
    }
  }

  async #renewedAt(owner: string): Promise<number | undefined> {
    return (await fs.stat(join(this.#directory, `${owner}.held`)).catch(() => undefined))?.mtimeMs;
  }

  /** Our own marker, just made, tells the time. A date far in the future is as stale as one in the past. */
  async #isRenewed(owner: string): Promise<boolean> {
    const [then, now = Date.now()] = [await this.#renewedAt(owner), await this.#renewedAt(this.#owner)];
    return then !== undefined && Math.abs(now - then) < STALE_MS;
  }

  #removeOwnFiles(): void {
    for (const entry of attempt(() => readdirSync(this.#directory)) ?? []) {
      if (entry.startsWith(`${this.#owner}.`)) attempt(() => rmSync(join(this.#directory, entry)));
    }
  }
}
