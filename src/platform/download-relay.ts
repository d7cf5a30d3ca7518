import { randomUUID } from 'node:crypto';
import { BroadcastChannel } from 'node:worker_threads';
import { type Download, type Downloader, downloadingOnce } from './download.js';

interface Request extends Download {
  readonly address: string;
  /** The channel on which the answer is awaited. */
  readonly replyTo: string;
}
type Reply = { readonly bytes: Uint8Array } | { readonly failure: string };

/** Downloads on behalf of the other threads of this process, so that they share one cache. */
export function startRelay(): { readonly name: string; close(): void } {
  const name = randomUUID();
  const download = downloadingOnce();
  const channel = new BroadcastChannel(name).unref();
  channel.onmessage = async (event) => {
    const { address, replyTo, ...request } = (event as { data: Request }).data;
    const reply: Reply = await download(new URL(address), request).then(
      (bytes) => ({ bytes }),
      ({ message }: Error) => ({ failure: message }),
    );
    post(replyTo, reply);
  };
  return { name, close: () => channel.close() };
}

export function downloadingThrough(relay: string): Downloader {
  return (url, request) =>
    new Promise((resolve, reject) => {
      const replyTo = randomUUID();
      const channel = new BroadcastChannel(replyTo);
      channel.onmessage = (event) => {
        channel.close();
        const reply = (event as { data: Reply }).data;
        if ('bytes' in reply) resolve(Buffer.from(reply.bytes));
        else reject(new Error(reply.failure));
      };
      post(relay, { ...request, address: url.href, replyTo });
    });
}

function post(name: string, message: Request | Reply): void {
  const channel = new BroadcastChannel(name);
  channel.postMessage(message);
  channel.close();
}
