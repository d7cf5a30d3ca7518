export function isAscii(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at++) if ((bytes[at] as number) > 0x7f) return false;
  return true;
}

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

export const isUint8Array = (value: unknown): value is Uint8Array => value instanceof Uint8Array;
export const isAnyArrayBuffer = (value: unknown): value is ArrayBufferLike => value instanceof ArrayBuffer;

/** Chromium's, which is the lowest among browsers. */
export const MAX_STRING_LENGTH: number = 2 ** 29 - 24;
