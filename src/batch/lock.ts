import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { attempt } from '../base/attempt.js';
import { fatal } from '../base/messages.js';
import { whereIs } from '../io/files.js';
import { reasonOf } from '../platform/host.js';
import { sha256 } from './snapshot.js';

/** `.formpress-OUTPUT-MACHINE-PROCESS-START-RANDOM.lock`. The file is empty, so a lock is never half written. */
const LOCK_NAME = /^\.formpress-(\w+)-(\w+)-([1-9]\d*)-(\d*)-\w+\.lock$/;
const WHOLE_FOLDER = 'folder';
const TOUCH_MILLISECONDS = 2000;
/** If a lock's process cannot be checked, the lock is stale once its modification time stands still for this long. */
const STALE_MILLISECONDS = 15_000;
const TRIES = 5;

export const locksFolder = (name: string): boolean => LOCK_NAME.exec(name)?.[1] === WHOLE_FOLDER;

/**
 * Locks a folder or a merged PDF against other batches, and returns the function that unlocks it.
 * Each batch makes a file of its own and only then looks for others, so two can never both find the output free.
 */
export async function lockOutput(output: string, isMerged: boolean, signal?: AbortSignal): Promise<() => void> {
  const target = whereIs(output);
  const [folder, scope] = isMerged ? [dirname(target), shortHash(basename(target))] : [target, WHOLE_FOLDER];
  const own = `.formpress-${scope}-${thisMachine()}-${process.pid}-${startOf(process.pid) ?? ''}-${randomUUID().slice(0, 8)}.lock`;
  const path = join(folder, own);
  const touching = setInterval(() => attempt(() => fs.utimesSync(path, new Date(), new Date())), TOUCH_MILLISECONDS);
  touching.unref();
  const remove = (): void => attempt(() => fs.rmSync(path));
  const release = (): void => {
    clearInterval(touching);
    remove();
  };

  try {
    for (let tries = 1; ; tries++) {
      fs.mkdirSync(folder, { recursive: true });
      fs.writeFileSync(path, '', { flag: 'wx' });
      const others = fs.readdirSync(folder).filter((name) => name !== own && LOCK_NAME.exec(name)?.[1] === scope);
      const holder = await firstHeld(folder, others, signal);
      if (holder === undefined) return release;
      if (tries === TRIES) {
        throw fatal('output-locked', `another batch (process ${LOCK_NAME.exec(holder)?.[3]}) is writing to ${output}`, {
          hint: 'wait until it has ended, or choose another output with -o',
        });
      }
      // Two that start together see each other. Both remove their locks, and retry after a random delay.
      remove();
      await sleep(Math.random() * 100, undefined, { signal });
    }
  } catch (error) {
    release();
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    const isFile = (error as NodeJS.ErrnoException).code === 'EEXIST';
    throw fatal('write-failed', `cannot write ${output}: ${isFile ? `${folder} is not a folder` : reasonOf(error)}`);
  }
}

/** The first lock that a running batch holds. Stale locks before it are removed. */
async function firstHeld(folder: string, names: string[], signal?: AbortSignal): Promise<string | undefined> {
  for (const name of names) {
    const path = join(folder, name);
    if (isRunning(name) ?? (await isTouched(path, signal))) return name;
    attempt(() => fs.rmSync(path));
  }
  return undefined;
}

/** Undefined for a process of another machine, and for one whose id may have been reused. */
function isRunning(lock: string): boolean | undefined {
  const [, , machine, pid, start] = LOCK_NAME.exec(lock) ?? [];
  if (machine !== thisMachine()) return undefined;
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ESRCH') return false;
  }
  const found = startOf(Number(pid));
  return start && found !== undefined ? found === start : undefined;
}

/** Watches the lock instead of trusting its date, since the clocks of two machines differ. */
async function isTouched(path: string, signal?: AbortSignal): Promise<boolean> {
  const touchedAt = () => fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs;
  const first = touchedAt();
  if (first === undefined) return false;
  const wait = Date.now() - first > STALE_MILLISECONDS ? 2 * TOUCH_MILLISECONDS : STALE_MILLISECONDS;
  for (const end = performance.now() + wait; performance.now() < end; ) {
    await sleep(100, undefined, { signal });
    const latest = touchedAt();
    if (latest !== first) return latest !== undefined;
  }
  return false;
}

/** Identifies the host, the boot and the PID namespace, since a process id is only meaningful within those. */
function thisMachine(): string {
  const boot = attempt(() => fs.readFileSync('/proc/sys/kernel/random/boot_id', 'utf8'));
  return shortHash(`${hostname()} ${boot} ${attempt(() => fs.readlinkSync('/proc/self/ns/pid'))}`);
}

/** A process's start time, where /proc has it. Empty for a zombie process. */
function startOf(pid: number): string | undefined {
  const fields = attempt(() => fs.readFileSync(`/proc/${pid}/stat`, 'utf8'))
    ?.replace(/^.*\) /s, '')
    .split(' ');
  return fields?.[0] === 'Z' ? '' : fields?.[19];
}

const shortHash = (text: string): string => sha256(text).slice(0, 12);
