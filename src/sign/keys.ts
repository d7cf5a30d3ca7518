import { readNamedFile } from '../base/named-file.js';
import { type Host, nodeHost } from '../platform/host.js';
import type { KeyObject } from '../platform/pki.js';
import type { Certificate, SignFunction, SigningKey } from './cms/index.js';

export type { SigningKey };

/** A path, or a file's bytes. */
export type FileInput = string | Uint8Array;

export interface KeyOptions {
  password?: string;
  /** Which key of a file with several: its name in the key store, its holder, or the id that the error lists. */
  keyName?: string;
  /** PEM or DER files with the certificate and its authorities, where the key's own file lacks them. */
  certificates?: readonly FileInput[];
  host?: Host;
}

/**
 * Opens a PKCS#12 or PEM file with an RSA, ECDSA or Ed25519 key, or joins a function that signs elsewhere to its
 * `certificates`. Open it once, and sign with it as often as needed.
 */
export function loadKey(file: FileInput, options?: KeyOptions): Promise<SigningKey<KeyObject>>;
export function loadKey(key: FileInput | SignFunction, options?: KeyOptions): Promise<SigningKey>;
export async function loadKey(key: FileInput | SignFunction, options: KeyOptions = {}): Promise<SigningKey> {
  const { host = nodeHost, password = '', keyName } = options;
  const { keyFromFunction, readKeyFile } = await import('./cms/key-files.js');
  const certificates = await loadAnchors(options.certificates ?? [], host, 'the certificate');
  const reading = { password, keyName, certificates };
  if (typeof key === 'function') return keyFromFunction(key, { ...reading, name: 'the option certificates' });
  return readKeyFile(bytesOf(key, host), { ...reading, name: typeof key === 'string' ? key : 'the key' });
}

/** The certificates in PEM or DER files. */
export async function loadAnchors(files: readonly FileInput[], host: Host, name = 'the trust'): Promise<Certificate[]> {
  if (files.length === 0) return [];
  const { readCertificates } = await import('./cms/index.js');
  return files.flatMap((file) => readCertificates(bytesOf(file, host), typeof file === 'string' ? file : name));
}

export function bytesOf(file: FileInput, host: Host): Uint8Array {
  return typeof file === 'string' ? readNamedFile(host, file) : file;
}
