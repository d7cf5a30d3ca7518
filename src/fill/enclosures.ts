/** A file to embed in a data item, such as an attachment or a picture that a label shows: its path, or its bytes. */

import { LIMITS, pastLimit, sizeText } from '../base/limits.js';
import { fatal, quote } from '../base/messages.js';
import { readNamedFile } from '../base/named-file.js';
import { scalar } from '../evaluate/index.js';
import { traitsOf } from '../form/item-types.js';
import type { Entry, Item, Setting } from '../form/model.js';
import { referenceTo } from '../form/references.js';
import { EVENT_NAMES, taskOf } from '../form/tasks.js';
import { deflate } from '../platform/deflate.js';
import { type Host, liesWithin, nodeHost, sizeOnDisk } from '../platform/host.js';
import { basename, extname, isAbsoluteOnAnySystem, join } from '../platform/paths.js';

export type EnclosedFile = string | { name: string; bytes: Uint8Array };

export interface EnclosureOptions {
  /** For each data item or enclose button, its file: a path, or bytes. A button with a datagroup takes a list too. */
  enclose?: Readonly<Record<string, EnclosedFile | readonly EnclosedFile[]>> | undefined;
  /** The folder of the files that the data names for data items. Without it, no path in the data is followed. */
  encloseDir?: string | undefined;
}

/** A file as a data value. It is plain text, so it can be sent to threads and queues like any other value. */
type Enclosure = readonly [{ filename: string; mimetype: string; mimedata: string }];

const MIME_TYPES: Readonly<Record<string, string>> = {
  '.bmp': 'image/bmp',
  '.csv': 'text/csv',
  '.doc': 'application/msword',
  '.docx': 'application/vnd.openxmlformats-officedocument.wordprocessingml.document',
  '.gif': 'image/gif',
  '.jpeg': 'image/jpeg',
  '.jpg': 'image/jpeg',
  '.pdf': 'application/pdf',
  '.png': 'image/png',
  '.rtf': 'application/rtf',
  '.tif': 'image/tiff',
  '.tiff': 'image/tiff',
  '.txt': 'text/plain',
  '.xfdl': 'application/vnd.xfdl',
  '.xls': 'application/vnd.ms-excel',
  '.xlsx': 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  '.xml': 'application/xml',
  '.zip': 'application/zip',
};

export function enclosureOf(file: EnclosedFile, host: Host): Enclosure {
  const name = typeof file === 'string' ? file : file.name;
  const checkSize = (size: number): void => {
    if (size <= LIMITS.unpackedBytes) return;
    throw pastLimit('unpackedBytes', `${name} is larger than the limit of ${sizeText(LIMITS.unpackedBytes)}`);
  };
  if (typeof file === 'string') checkSize(sizeOnDisk(host, file));
  const bytes = typeof file === 'string' ? readNamedFile(host, file) : file.bytes;
  checkSize(bytes.length);
  const mimetype = MIME_TYPES[extname(name).toLowerCase()] ?? 'application/octet-stream';
  return [{ filename: basename(name), mimetype, mimedata: Buffer.from(bytes).toString('base64') }];
}

/** Reads the file that a data value names. Data is untrusted, so the file must lie inside `encloseDir`. */
export function enclosureAt(path: string, { encloseDir, host = nodeHost }: EnclosureOptions & { host?: Host }) {
  if (encloseDir === undefined) return path;
  const name = join(encloseDir, path.replaceAll('\\', '/'));
  const outside = () => fatal('bad-value', `the file ${quote(path)} lies outside ${encloseDir}`);
  // Check the path before touching the disk, so that errors do not reveal which files exist elsewhere.
  if (isAbsoluteOnAnySystem(path) || !liesWithin(encloseDir, name)) throw outside();
  const realPath = host.realPath(name);
  if (realPath !== undefined && !liesWithin(host.realPath(encloseDir) ?? encloseDir, realPath)) throw outside();
  return enclosureOf(name, host);
}

/** Whether data for this option names a file. It does not for a data item that stores text in its `value`. */
export function takesFile(item: Item, option: string): boolean {
  return item.type === 'data' && option === 'value' && !item.options.has('value');
}

export function isEnclosure({ elements }: Setting): boolean {
  return (
    elements?.length === 1 && elements[0]?.elements?.map(({ name }) => name).join() === 'filename,mimetype,mimedata'
  );
}

export function enclosureEntries(item: Item | undefined, name: string, value: Setting): Entry[] {
  if (item && traitsOf(item.type).hasTask && taskOf(item) === 'enclose') {
    const elements = value.elements?.[0]?.elements?.map(({ literal }) => scalar(literal));
    return [
      { page: item.page, tag: item.tag, option: EVENT_NAMES.enclose, indexes: [], value: { ...value, elements } },
    ];
  }
  if (item?.type !== 'data') {
    throw fatal('bad-value', `${quote(name)} cannot be given a file: it is no data item or enclose button`, {
      hint: "for a picture, name the data item that the label's image option refers to",
    });
  }
  if (!isEnclosure(value)) {
    if (!value.elements && value.literal.trim() === '') return [];
    throw fatal('bad-value', `${referenceTo(item)} is a data item, and takes a file`, {
      hint: `pass --enclose ${name}=FILE, or name the folder of the data's files with --enclose-dir`,
    });
  }
  const isPacked = item.options.get('mimedata')?.attributes?.encoding?.includes('gzip');
  return (value.elements?.[0]?.elements ?? []).map(({ name: option, literal }) => {
    const text =
      option === 'mimedata' && isPacked ? deflate('gzip', Buffer.from(literal, 'base64')).toString('base64') : literal;
    return { page: item.page, tag: item.tag, option, indexes: [], value: scalar(text) };
  });
}
