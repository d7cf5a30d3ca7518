import { fatal, quote } from '../base/messages.js';
import type { OutputFile } from '../document.js';
import { createHash } from '../platform/hashes.js';
import { isAbsoluteOnAnySystem, posix } from '../platform/paths.js';

type Share = (name: string, extension: string, bytes: Uint8Array) => { file: OutputFile; url: string };

/** Names files in a shared folder by their content, so that no page ever replaces what another one needs. */
export function assetFolder(folder: string): Share {
  if (isAbsoluteOnAnySystem(folder) || /^[a-z]+:\/\//i.test(folder)) {
    throw fatal('assets', `the assets folder ${quote(folder)} is not a path from the page's folder`, {
      hint: 'give one such as "assets" or "../assets"',
    });
  }
  return (name, extension, bytes) => {
    const hash = createHash('sha256').update(bytes).digest('hex').slice(0, 12);
    const path = posix.join(folder.replaceAll('\\', '/'), `${name.replace(/[^\w-]/g, '_')}-${hash}.${extension}`);
    return { file: { bytes, path }, url: path.split('/').map(encodeURIComponent).join('/') };
  };
}
