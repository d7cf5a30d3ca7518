import { deserialize, serialize } from 'node:v8';
import type { Redis } from 'ioredis';
import { type FormError, fatal } from '../../base/messages.js';
import { reasonOf } from '../../platform/host.js';
import type { Task } from '../plan.js';
import { fromPairs, type Pairs, toPairs } from '../values.js';

/** The number is the version of the jobs' format, so a worker only gets jobs that it can read. */
export const QUEUE = 'formpress-1';
export const planKey = (batch: string): string => `${QUEUE}:${batch}:plan`;
export const outcomesKey = (batch: string): string => `${QUEUE}:${batch}:outcomes`;
/** A batch keeps renewing its keys. When it is killed they expire, and workers drop its jobs. */
export const KEY_SECONDS = 60;

export interface JobData {
  readonly batch: string;
  /** See `packTasks`. */
  readonly tasks: string;
}

/** V8's structured clone, as between threads, so that bytes, maps and dates arrive as they are. */
export const toWire = (value: unknown): Buffer => serialize(value);
export const fromWire = <T>(bytes: Buffer): T => deserialize(bytes);

/** In this version of the queue, a task's values are sent in pairs with their names. */
export function packTasks(tasks: readonly Task[]): string {
  const paired = tasks.map(({ names, values, ...task }) => ({ ...task, values: toPairs({ names, values }) }));
  return toWire(paired).toString('base64');
}

export function unpackTasks(packed: string): Task[] {
  const tasks = fromWire<(Omit<Task, 'names' | 'values'> & { values: Pairs })[]>(Buffer.from(packed, 'base64'));
  return tasks.map((task) => ({ ...task, ...fromPairs(task.values) }));
}

export async function loadBullMq() {
  try {
    const [bullmq, { Redis }] = await Promise.all([import('bullmq'), import('ioredis')]);
    return { Queue: bullmq.Queue, Worker: bullmq.Worker, Redis };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw fatal('queue-unavailable', 'a queue needs BullMQ and its Redis client, which are not installed', {
      hint: 'run npm install bullmq ioredis where formpress is installed',
    });
  }
}

/** The URL without its password, for messages. */
export function addressOf(url: string): string {
  const { protocol, host, pathname } = URL.canParse(url) ? new URL(url) : { protocol: '', host: '', pathname: '' };
  if (/^rediss?:$/.test(protocol) && host !== '') return `${protocol}//${host}${pathname}`;
  throw fatal('usage', 'the queue must be the URL of a Redis server', {
    hint: 'write redis://HOST:PORT or rediss://…',
  });
}

export function queueFailed(url: string, error: unknown): FormError {
  return fatal(
    'queue-failed',
    `the queue at ${addressOf(url)} failed: ${reasonOf(error) || 'it refused the connection'}`,
  );
}

/** Fails at once when the server is not there. Later on, it tries `retries` times to reconnect, a second apart. */
export async function connect(url: string, retries: number): Promise<Redis> {
  addressOf(url);
  const { Redis } = await loadBullMq();
  let [hasConnected, cause]: [boolean, unknown] = [false, undefined];
  const retryStrategy = (attempt: number) => (hasConnected && attempt <= retries ? 1000 : null);
  const redis = new Redis(url, { lazyConnect: true, maxRetriesPerRequest: null, retryStrategy });
  redis.on('error', (error) => {
    cause ??= error;
  });
  try {
    await redis.connect();
    await redis.ping();
  } catch (error) {
    if (redis.status !== 'end') redis.disconnect();
    throw queueFailed(url, cause ?? error);
  }
  hasConnected = true;
  return redis;
}
