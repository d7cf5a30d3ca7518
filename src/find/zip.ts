import { isUtf8 } from 'node:buffer';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { fatal } from '../base/messages.js';
import type { ContainerOptions, ContainerReader } from './containers.js';
import { chargeEntries, checkDepth, type Entry, faultOf, filesAmong, outermost, UNPACK_HINT } from './entries.js';
import { decodeName } from './name-encodings.js';
import { openZip } from './open-zip.js';

const OFFICE_NAME = /\.(doc[xm]|xls[xm]|pptx|od[tsp])$/i;
const UTF8_FLAG = 0x800;

/** The entries of a ZIP file. Nothing is unpacked to disk. */
export const filesInZip: ContainerReader = async function* (source, { name, path, mail }, options, nesting) {
  let zip: yauzl.ZipFile | undefined;
  try {
    checkDepth(name, nesting);
    zip = await openZip(source);
    const within = nesting ?? outermost(zip.fileSize);
    chargeEntries(name, zip.entryCount, within.allowance);
    const entries = await entriesOf(zip, name, options);
    const what = entries.length === 0 ? 'an empty ZIP file' : documentTypeOf(entries.map((each) => each.name));
    if (what) yield { kind: 'other', name, path, what };
    else yield* filesAmong(entries, { name, path: path.replace(/(?<=[^/.])\.zip$/i, ''), mail }, options, within);
  } catch (error) {
    if (!zip && OFFICE_NAME.test(name)) yield { kind: 'other', name, path, what: 'an Office document' };
    else yield { kind: 'failed', name, path, ...(mail && { mail }), fault: faultOf(error, name) };
  } finally {
    zip?.close();
  }
};

/** Without the folders, and in the order of their names, so that packing the same files again changes no output. */
async function entriesOf(zip: yauzl.ZipFile, zipName: string, options: ContainerOptions): Promise<Entry[]> {
  const entries: Entry[] = [];
  for await (const entry of zip.eachEntry()) {
    const name = nameOf(entry, zipName, options);
    if (name.endsWith('/') && entry.uncompressedSize === 0) continue;
    entries.push({
      name,
      size: entry.uncompressedSize,
      // Most ZIP files do not state their time zone. Taking it as UTC gives the same date on every machine.
      modified: entry.lastModFileDate === 0 ? undefined : entry.getLastModDate({ timezone: 'UTC' }),
      isLink: ((entry.externalFileAttributes >>> 16) & 0o170000) === 0o120000,
      read: (fullName, first) => readEntry(zip, entry, fullName, first),
    });
  }
  return entries.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
}

function nameOf(entry: yauzl.Entry, zipName: string, options: ContainerOptions): string {
  const { generalPurposeBitFlag: flags, fileNameRaw, extraFields } = entry;
  // Many programs write UTF-8 without setting the flag for it.
  const name = yauzl.getFileNameLowLevel(flags | UTF8_FLAG, fileNameRaw, extraFields, false);
  // An extra field may hold the name in UTF-8 as well.
  if (isUtf8(fileNameRaw) || !name.includes('\ufffd')) return name;
  // The second byte of a Japanese character may be that of a backslash, so decoding comes first.
  return decodeName(fileNameRaw, 'zip', zipName, options).replaceAll('\\', '/');
}

/** Recognises Office and OpenDocument files, which are ZIP files inside. */
function documentTypeOf(names: readonly string[]): string | undefined {
  if (names.includes('[Content_Types].xml') && names.includes('_rels/.rels')) return 'an Office document';
  return names.includes('mimetype') && names.includes('META-INF/manifest.xml') ? 'an Office document' : undefined;
}

/** yauzl checks an entry's size, but not its checksum. */
async function readEntry(zip: yauzl.ZipFile, entry: yauzl.Entry, name: string, first?: number): Promise<Buffer> {
  if (entry.isEncrypted()) throw fatal('unreadable-file', `${name} is protected by a password`, { hint: UNPACK_HINT });
  if (!entry.canDecodeFileData()) {
    const message = `${name} is packed with ZIP method ${entry.compressionMethod}, and only deflate is supported`;
    throw fatal('unreadable-file', message, { hint: UNPACK_HINT });
  }
  const bytes = Buffer.alloc(first ?? entry.uncompressedSize);
  let filled = 0;
  for await (const chunk of await zip.openReadStreamPromise(entry)) {
    filled += (chunk as Buffer).copy(bytes, filled);
    if (filled === first) return bytes;
  }
  if (crc32(bytes) !== entry.crc32) throw new Error('its checksum is wrong');
  return bytes;
}
