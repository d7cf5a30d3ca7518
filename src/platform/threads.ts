/** Single threads, and the settings that they inherit. The thread pool is in io/. */
import { once } from 'node:events';
import { getEnvironmentData, parentPort, setEnvironmentData, Worker, workerData } from 'node:worker_threads';

/** Threads that start from now on get a copy of the value from `inheritedSetting`. */
export const setInheritedSetting: (name: string, value: object) => void = setEnvironmentData;
export const inheritedSetting: (name: string) => unknown = getEnvironmentData;

/** Runs a script that calls `answerParent` in a new thread. Rejects when the script fails or the time is up. */
export async function askThread<Answer>(script: URL, input: Uint8Array, milliseconds: number): Promise<Answer> {
  const worker = new Worker(script, { workerData: input, execArgv: [] });
  try {
    const [answer] = await once(worker, 'message', { signal: AbortSignal.timeout(Math.ceil(milliseconds)) });
    return answer;
  } finally {
    await worker.terminate();
  }
}

export async function answerParent(work: (input: Uint8Array) => Promise<unknown>): Promise<void> {
  parentPort?.postMessage(await work(workerData));
}
