import { setAssets } from '../platform/browser/assets.js';
import { reasonOf } from '../platform/host.js';
import type { FromWorker, Step, ToWorker } from './protocol.js';

/** Makes this worker answer the page's requests. */
export function serve<Request, Answer>(work: (request: Request, onStep: (step: Step) => void) => Promise<Answer>) {
  const scope = globalThis as unknown as {
    onmessage(event: { data: ToWorker<Request> }): void;
    postMessage(message: FromWorker<Answer>): void;
  };
  scope.onmessage = async ({ data }) => {
    if ('assets' in data) return setAssets(data.assets);
    try {
      scope.postMessage({ answer: await work(data.request, (step) => scope.postMessage({ step })) });
    } catch (error) {
      scope.postMessage({ error: reasonOf(error) });
    }
  };
}
