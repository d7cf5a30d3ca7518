/** Reads a large file in chunks, where the host would read it whole. */
import { statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { type Host, nodeHost } from './host.js';

/** False for a pipe, which can be read only once, and for a host with files of its own. Throws for a missing file. */
export function canStream(host: Host, path: string): boolean {
  return host.readFile === nodeHost.readFile && statSync(path).isFile();
}

/** Each chunk is read into the buffer that `nextBuffer` gives. */
export async function* streamFile(path: string, nextBuffer: () => Buffer): AsyncGenerator<Buffer> {
  const file = await open(path);
  try {
    for (;;) {
      const { buffer, bytesRead } = await file.read(nextBuffer());
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}
