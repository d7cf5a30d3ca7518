import type { FromWorker, Step, ToWorker } from '../protocol.js';
import { unpack } from './dom.js';

export class Stopped extends Error {}

/** One of the page's workers. It is started at once, and again after it was stopped or has failed. */
export class WorkerClient<Request, Answer> {
  readonly #url: Promise<string>;
  #worker: Promise<Worker>;
  #last: Promise<unknown> = Promise.resolve();
  #reject: ((error: Error) => void) | undefined;

  constructor(readonly name: string) {
    this.#url = unpack(name).then((code) => URL.createObjectURL(new Blob([code], { type: 'text/javascript' })));
    this.#worker = this.#start();
  }

  /** Requests are answered in turn. */
  ask(request: Request, onStep?: (step: Step) => void): Promise<Answer> {
    const send = () =>
      new Promise<Answer>((resolve, reject) => {
        this.#reject = reject;
        const sendTo = (worker: Worker) => {
          worker.onmessage = ({ data }: MessageEvent<FromWorker<Answer>>) => {
            if ('step' in data) onStep?.(data.step);
            else if ('answer' in data) resolve(data.answer);
            else this.#restart(new Error(data.error));
          };
          worker.postMessage({ request } satisfies ToWorker<Request>);
        };
        this.#worker.then(sendTo).catch(reject);
      });
    const answer = this.#last.then(send, send);
    this.#last = answer;
    return answer;
  }

  /** Ends the request that is running, which rejects with `Stopped`. */
  stop(): void {
    this.#restart(new Stopped());
  }

  #restart(error: Error): void {
    this.#worker.then((worker) => worker.terminate());
    this.#worker = this.#start();
    this.#reject?.(error);
  }

  async #start(): Promise<Worker> {
    const worker = new Worker(await this.#url, { name: this.name });
    const blocks = [...document.querySelectorAll<HTMLElement>(`script[data-worker="${this.name}"]`)];
    const assets = Object.fromEntries(blocks.map(({ dataset, textContent }) => [dataset.name, textContent]));
    worker.postMessage({ assets } satisfies ToWorker<Request>);
    // A script that cannot even start would fail again, so it is not restarted.
    worker.onerror = ({ message }) => {
      const error = new Error(message || 'the browser cannot run the viewer');
      worker.terminate();
      this.#worker = Promise.reject(error);
      this.#reject?.(error);
    };
    return worker;
  }
}
