import { createHash, type Hash } from '../platform/hashes.js';

/** The CSS within a page, as bytes, and the content security policy that allows it. */
export interface StyleSheet {
  readonly chunks: readonly Uint8Array[];
  readonly policy: string;
}

/** Most of a page's CSS is the same as the last page's. The bytes and the hash of an equal start are cached. */
export class StyleSheets {
  /** `hash` covers the part and all before it. */
  readonly #parts: { text: string; bytes: Uint8Array; hash: Hash }[] = [];

  of(texts: readonly string[], hasSharedFiles: boolean): StyleSheet {
    const parts = this.#parts;
    let same = 0;
    while (same < texts.length && parts[same]?.text === texts[same]) same++;
    parts.length = same;
    const hashSoFar = (): Hash => parts.at(-1)?.hash.copy() ?? createHash('sha256');
    for (const text of texts.slice(same)) {
      const bytes = Buffer.from(text);
      parts.push({ text, bytes, hash: hashSoFar().update(bytes) });
    }
    const self = hasSharedFiles ? " 'self'" : '';
    const policy = [
      "default-src 'none'",
      `style-src 'sha256-${hashSoFar().digest('base64')}'${self}`,
      `font-src data:${self}`,
      'img-src data:',
      "base-uri 'none'",
      "form-action 'none'",
    ].join('; ');
    return { chunks: parts.map(({ bytes }) => bytes), policy };
  }
}
