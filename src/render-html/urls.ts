import { memoize } from '../base/memoize.js';
import type { Attachment, Group } from '../document.js';
import type { EnclosureView } from './view.js';

const PROTOCOLS = new Set(['http:', 'https:', 'mailto:']);

/** Where the item's link leads, if that is a page of this document or an http, https or mailto address. */
export function linkTarget(group: Group, pageIds: ReadonlyMap<string, string>): string | undefined {
  const target = group.drawings.find((drawing) => drawing.kind === 'link')?.target;
  if (!target) return undefined;
  if ('page' in target) return pageIds.has(target.page) ? `#${pageIds.get(target.page)}` : undefined;
  const url = URL.canParse(target.url) ? new URL(target.url) : undefined;
  return url && PROTOCOLS.has(url.protocol) ? url.href : undefined;
}

export function dataUrl(type: string, bytes: Uint8Array): string {
  return `data:${type};base64,${Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('base64')}`;
}

/** Files that a browser would run once they are saved and opened. */
const RUNS_IN_A_BROWSER = /\.([sxm]?html?|xht|mht|hta|svgz?|xml|xslt?)$/i;

const downloadUrl = memoize((bytes: Uint8Array) => dataUrl('application/octet-stream', bytes));

/** The form's own MIME type is never used, so that no browser shows the file in place of saving it. */
export function enclosureView({ name, description, bytes }: Attachment): EnclosureView {
  return {
    name: RUNS_IN_A_BROWSER.test(name) ? `${name}.txt` : name,
    description: description === name ? '' : description,
    size: sizeOf(bytes.length),
    href: downloadUrl(bytes),
  };
}

function sizeOf(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 999_500 ? `${Math.round(bytes / 1000)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
