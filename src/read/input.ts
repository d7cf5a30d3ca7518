import { fatal } from '../base/messages.js';
import { readNamedFile } from '../base/named-file.js';
import { isAnyArrayBuffer, isUint8Array } from '../platform/bytes.js';
import { type Host, sizeOnDisk } from '../platform/host.js';
import { checkPackedSize } from './containers.js';

/** A path, or a form's bytes. Bytes have no folder, so their includes come from `includeDirs` alone. */
export type FormInput =
  string | Uint8Array | ArrayBuffer | { name: string; bytes: Uint8Array | ArrayBuffer; modified?: Date | undefined };

/** What messages call the input. */
export function nameOfInput(input: FormInput): string {
  return typeof input === 'string' ? input : ((input as { name?: string } | undefined)?.name ?? 'form');
}

/** When the input was last changed, if that is known. */
export function dateOfInput(input: FormInput, host: Host): Date | undefined {
  const date = typeof input === 'string' ? host.modifiedAt?.(input) : (input as { modified?: unknown }).modified;
  return date instanceof Date && date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999 ? date : undefined;
}

/** Rejects an oversized file before reading it. A PDF is exempt, since only its unpacked streams count. */
export function checkSizeOfInput(input: FormInput, host: Host): void {
  if (typeof input === 'string' && !/\.pdf$/i.test(input)) checkPackedSize(sizeOnDisk(host, input), input);
}

export function bytesOfInput(input: FormInput, host: Host): Uint8Array {
  checkSizeOfInput(input, host);
  if (typeof input === 'string') return readNamedFile(host, input);
  const bytes = (input as { bytes?: unknown } | undefined)?.bytes ?? input;
  if (isUint8Array(bytes)) return bytes;
  if (isAnyArrayBuffer(bytes)) return new Uint8Array(bytes);
  throw fatal('usage', 'a form is a path, a Uint8Array, an ArrayBuffer or { name, bytes }', {
    hint: 'of a File, a Blob or a Response, pass await it.arrayBuffer()',
  });
}
