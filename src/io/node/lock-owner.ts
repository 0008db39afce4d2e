// Names the holder of a lock, and tells from such a name whether the holder still runs.

import { existsSync, readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { attempt, errno } from './failures.js';

/** Machine, process, its start time, a random part and perhaps a thread; then what the file is for. */
const ENTRY = /^((\w+)-(\d+)-(\d+)-\w+?(?:_(\d+))?)\.\w+$/;

export interface LockOwner {
  readonly name: string;
  /** For messages. */
  readonly description: string;
  /** `undefined` if there is no telling. */
  readonly isRunning: boolean | undefined;
}

export function hash(text: string): string {
  let value = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) value = Math.imul(value ^ text.charCodeAt(i), 0x01000193);
  return (value >>> 0).toString(36);
}

/** Names the space in which a process id means something. */
function machineId(): string {
  const boot = attempt(() => readFileSync('/proc/sys/kernel/random/boot_id', 'latin1'));
  return hash(`${hostname()} ${boot} ${attempt(() => readlinkSync('/proc/self/ns/pid'))}`);
}

/** The system's id for the calling thread, if /proc is there and numbers processes as this one does. */
function threadId(): string | undefined {
  const [pid, , thread] = attempt(() => readlinkSync('/proc/thread-self'))?.split('/') ?? [];
  return pid === String(process.pid) ? thread : undefined;
}

/** Tells a process from a later one with the same id. Linux only; a zombie gets a value that matches nothing. */
function startTime(pid: number): string | undefined {
  const stat = threadId() && attempt(() => readFileSync(`/proc/${pid}/stat`, 'latin1'));
  const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  return fields?.[0] === 'Z' ? 'zombie' : fields?.[19];
}

function isRunning(pid: number, started: string, thread: string | undefined): boolean | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errno(error) === 'ESRCH') return false;
  }
  const now = startTime(pid);
  if (now === undefined || started === '0') return undefined;
  // A worker that is terminated cannot clear up, and its process lives on.
  return now === started && (thread === undefined || existsSync(`/proc/${pid}/task/${thread}`));
}

/** A name that no other writer has. */
export function newOwnerName(): string {
  const unique = [hash(`${Math.random()}`), threadId()].filter(Boolean).join('_');
  return [machineId(), process.pid, startTime(process.pid) ?? 0, unique].join('-');
}

/** The writer to which a file in a lock belongs, if it is a writer's. */
export function ownerOf(entry: string): LockOwner | undefined {
  const [, name, machine, pid, started, thread] = ENTRY.exec(entry) ?? [];
  if (name === undefined) return undefined;
  if (machine !== machineId()) return { name, description: `process ${pid} on another machine`, isRunning: undefined };
  return { name, description: `process ${pid}`, isRunning: isRunning(Number(pid), started, thread) };
}
