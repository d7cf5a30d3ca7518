/**
 * Long text that many pages share, such as fonts, does not pass through the templates: joining and encoding it for each
 * page would take most of the time. The templates get a short placeholder for it. Escaped text cannot contain one.
 */
export class Placeholders<Content> {
  #contents: Content[] = [];

  for(content: Content): string {
    return `<@${this.#contents.push(content) - 1}>`;
  }

  /** Splits text at the placeholders that were made since the last call, and puts their contents between the parts. */
  resolve(text: string): (string | Content)[] {
    const contents = this.#contents;
    this.#contents = [];
    if (contents.length === 0) return [text];
    return text.split(/<@(\d+)>/).map((part, at) => (at % 2 === 0 ? part : (contents[Number(part)] as Content)));
  }
}

/** Joins bytes and text, as UTF-8. */
export function joined(parts: readonly (string | Uint8Array)[]): Buffer {
  let length = 0;
  for (const part of parts) length += typeof part === 'string' ? Buffer.byteLength(part) : part.length;
  const bytes = Buffer.allocUnsafe(length);
  let at = 0;
  for (const part of parts) {
    if (typeof part === 'string') at += bytes.write(part, at);
    else {
      bytes.set(part, at);
      at += part.length;
    }
  }
  return bytes;
}
