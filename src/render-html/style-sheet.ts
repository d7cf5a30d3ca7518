import { createHash, type Hash } from '../platform/hashes.js';

/** The CSS within a page, as bytes, and the content security policy that allows it. */
export interface StyleSheet {
  readonly chunks: readonly Uint8Array[];
  readonly policy: string;
}

/** Most of a page's CSS is its fonts. They come first, and the bytes and hash of that prefix are cached. */
export class StyleSheets {
  #start: { text: string; bytes: Uint8Array; hash: Hash } | undefined;

  of(css: string, hasSharedFiles: boolean): StyleSheet {
    if (!this.#start?.text || css.slice(0, this.#start.text.length) !== this.#start.text) {
      const text = css.slice(0, Math.max(0, css.lastIndexOf('\n@page ')));
      const bytes = Buffer.from(text);
      this.#start = { text, bytes, hash: createHash('sha256').update(bytes) };
    }
    const { text, bytes, hash } = this.#start;
    const rest = utf8(css.slice(text.length));
    const self = hasSharedFiles ? " 'self'" : '';
    const policy = [
      "default-src 'none'",
      `style-src 'sha256-${hash.copy().update(rest).digest('base64')}'${self}`,
      `font-src data:${self}`,
      'img-src data:',
      "base-uri 'none'",
      "form-action 'none'",
    ].join('; ');
    return { chunks: [bytes, rest], policy };
  }
}

/** `Buffer.from` first counts the bytes, which takes longer than writing them. */
export function utf8(text: string): Uint8Array {
  const room = Buffer.allocUnsafe(3 * text.length);
  return room.subarray(0, room.write(text));
}
