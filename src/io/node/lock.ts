// A writer's lock is a directory beside the target, which also holds its temporary files. Each writer first adds a
// marker of its own and then looks for others, so two can never both win, and a dead writer's files are removed by
// names that no live writer uses.
import { promises as fs, mkdirSync, readdirSync, readFileSync, readlinkSync, rmdirSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { EkError } from '../../errors.js';
import { errno } from './failures.js';
import { onExit } from './on-exit.js';

const HEARTBEAT_MS = 10_000;
/** For writers whose process cannot be looked up, as on another host. */
const STALE_MS = 60_000;
const ATTEMPTS = 4;
const ENTRY = /^((\w+)-(\d+)-(\d+)-\w+)\.\w+$/;

function hash(text: string): string {
  let value = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) value = Math.imul(value ^ text.charCodeAt(i), 0x01000193);
  return (value >>> 0).toString(36);
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Names the space in which a process id means something. */
function machineId(): string {
  const boot = attempt(() => readFileSync('/proc/sys/kernel/random/boot_id', 'latin1'));
  return hash(`${hostname()} ${boot} ${attempt(() => readlinkSync('/proc/self/ns/pid'))}`);
}

/** Tells a process from a later one with the same id. Linux only; a zombie gets a value that matches nothing. */
function startTime(pid: number): string | undefined {
  const stat = attempt(() => readFileSync(`/proc/${pid}/stat`, 'latin1'));
  const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  return fields?.[0] === 'Z' ? 'zombie' : fields?.[19];
}

/** `undefined` if there is no telling. */
function isRunning(pid: number, started: string): boolean | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errno(error) === 'ESRCH') return false;
  }
  const now = startTime(pid);
  return now === undefined ? undefined : now === started;
}

export class WriterLock {
  readonly #directory: string;
  readonly #machine: string = machineId();
  readonly #owner: string;
  #heartbeat: NodeJS.Timeout | undefined;
  readonly #forgetExit: () => void = onExit(() => this.release());

  private constructor(target: string) {
    const base = basename(target);
    const short = base.length > 60 ? `${base.slice(0, 50)}-${hash(base)}` : base;
    this.#directory = join(dirname(target), `.${short}.lock`);
    this.#owner = [this.#machine, process.pid, startTime(process.pid) ?? 0, hash(`${Math.random()}`)].join('-');
  }

  static async acquire(target: string, name: string): Promise<WriterLock> {
    const lock = new WriterLock(target);
    try {
      for (let tries = 1; ; tries++) {
        const rival = await lock.#enter();
        if (rival === undefined) break;
        lock.#removeOwnFiles();
        if (tries === ATTEMPTS) {
          const message = `another writer (${rival}) has the file open; its lock is ${lock.#directory}`;
          throw new EkError('SPICE(FILEOPENCONFLICT)', message, { file: name });
        }
        // Two that arrive together both step back; chance then lets one of them in.
        await new Promise((resolve) => setTimeout(resolve, Math.random() * 30));
      }
    } catch (error) {
      lock.release();
      throw error;
    }
    const touch = (): unknown => fs.utimes(lock.file('held'), new Date(), new Date()).catch(() => {});
    lock.#heartbeat = setInterval(touch, HEARTBEAT_MS).unref();
    return lock;
  }

  /** The path for a temporary file that goes with the lock. */
  file(purpose: string): string {
    return join(this.#directory, `${this.#owner}.${purpose}`);
  }

  /** False if someone took this writer for dead, or removed the lock by hand. */
  isHeld(): Promise<boolean> {
    return fs.access(this.file('held')).then(
      () => true,
      () => false,
    );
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

  /** Returns the live writer in the way, if there is one. */
  async #enter(): Promise<string | undefined> {
    try {
      // Not in the background, where it could finish after a signal has had the lock released.
      mkdirSync(this.#directory);
      // Whoever may write beside the target may also clear up after us.
      await fs.chmod(this.#directory, (await fs.stat(dirname(this.#directory))).mode).catch(() => {});
    } catch (error) {
      if (errno(error) !== 'EEXIST') throw error;
    }
    try {
      await (await fs.open(this.file('held'), 'wx')).close();
    } catch (error) {
      if (errno(error) === 'ENOENT') return 'just finishing';
      throw error;
    }
    for (const entry of await fs.readdir(this.#directory)) {
      const [, owner, machine, pid, started] = ENTRY.exec(entry) ?? [];
      if (owner === undefined || owner === this.#owner) continue;
      const local = machine === this.#machine;
      const running = (local ? isRunning(Number(pid), started) : undefined) ?? (await this.#hasPulse(owner));
      if (running) return `process ${pid}${local ? '' : ' on another machine'}`;
      await fs.rm(join(this.#directory, entry), { force: true });
    }
    return undefined;
  }

  async #hasPulse(owner: string): Promise<boolean> {
    const marker = await fs.stat(join(this.#directory, `${owner}.held`)).catch(() => undefined);
    return marker !== undefined && Date.now() - marker.mtimeMs < STALE_MS;
  }

  #removeOwnFiles(): void {
    for (const entry of attempt(() => readdirSync(this.#directory)) ?? []) {
      if (entry.startsWith(`${this.#owner}.`)) attempt(() => rmSync(join(this.#directory, entry)));
    }
  }
}
