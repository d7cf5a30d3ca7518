import { reasonOf } from './host.js';

export interface Download {
  readonly seconds: number;
  /** The largest answer that is accepted, in bytes. */
  readonly longest: number;
  /** With a body it is a POST. */
  readonly body?: Uint8Array;
  readonly contentType?: string;
}

export type Downloader = (url: URL, request: Download) => Promise<Buffer>;

/** A downloader that caches every answer, failures included. */
export function downloadingOnce(through: Downloader = download): Downloader {
  const answers = new Map<string, Promise<Buffer>>();
  return (url, request) => {
    const key = `${url} ${Buffer.from(request.body ?? []).toString('hex')}`;
    const answer = answers.get(key) ?? through(url, request);
    answers.set(key, answer);
    return answer;
  };
}

/** A server may close an idle connection just as it is used again, so such a request is worth a second try. */
function isDropped({ cause }: Error): boolean {
  return ['ECONNRESET', 'EPIPE', 'UND_ERR_SOCKET'].includes((cause as NodeJS.ErrnoException | undefined)?.code ?? '');
}

/**
 * An HTTP request, limited in time and size. It follows no redirect. Its error's message is a clause for use in a
 * longer one.
 */
export async function download(url: URL, { seconds, longest, body, contentType }: Download): Promise<Buffer> {
  try {
    const headers = new Headers(contentType ? { 'content-type': contentType } : {});
    if (url.username || url.password) {
      const credentials = decodeURIComponent(`${url.username}:${url.password}`);
      headers.set('authorization', `Basic ${Buffer.from(credentials).toString('base64')}`);
    }
    const signal = AbortSignal.timeout(Math.ceil(seconds * 1000));
    const request = { method: body ? 'POST' : 'GET', headers, body, signal, redirect: 'manual' } as const;
    const send = () => fetch(url.origin + url.pathname + url.search, request);
    const response = await send().catch((error) => (isDropped(error) ? send() : Promise.reject(error)));
    if (!response.ok) {
      await response.body?.cancel();
      throw new Error(`it answered with HTTP status ${response.status}`);
    }
    const chunks: Uint8Array[] = [];
    let length = 0;
    for await (const chunk of response.body ?? []) {
      length += chunk.length;
      if (length > longest) throw new Error(`its answer is longer than ${longest / 1024} KB`);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    const { name, cause } = error as Error;
    throw new Error(name === 'TimeoutError' ? `it did not answer within ${seconds} s` : reasonOf(cause ?? error));
  }
}
