/** The files that the viewer's page carries, which it hands to each worker. */
import { inflate } from './deflate.js';

/** By an asset's name: its bytes, in gzip and then base64. Most are never used, so each is unpacked when it is read. */
let packed: Readonly<Record<string, string>> = {};

export function setAssets(assets: typeof packed): void {
  packed = assets;
}

export function readAsset(name: string): Uint8Array {
  if (!Object.hasOwn(packed, name)) throw new Error(`the viewer does not hold ${name}`);
  const text = atob(packed[name] as string);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return inflate('gzip', bytes);
}
