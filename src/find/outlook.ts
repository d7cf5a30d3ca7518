/** An e-mail as Outlook saves it (MS-OXMSG), in an .msg file. */
import type { FieldsData } from '@kenjiuno/msgreader';
import { requireFrom } from '../platform/lazy.js';
import { iconv } from '../read/index.js';
import { mailReader } from './mail.js';

interface MsgReader {
  parserConfig: { ansiEncoding: string };
  readonly reader: CompoundFile;
  getFileData(): FieldsData;
  getAttachment(attachment: FieldsData): { fileName?: string; content: Uint8Array };
}

interface DirectoryEntry {
  readonly previousProperty: number;
  readonly nextProperty: number;
  readonly childProperty: number;
  readonly sizeBlock: number;
}

/** The internals of msgreader that `guard` wraps. Its version is pinned for them. */
interface CompoundFile {
  readonly bigBlockSize: number;
  getBlockOffsetAt(sector: number): number;
  convertBlockToProperties(sector: number, entries: DirectoryEntry[]): void;
  createPropertyHierarchy(entries: DirectoryEntry[], parent: DirectoryEntry): void;
}

const { default: Reader } = requireFrom(import.meta.url)('@kenjiuno/msgreader') as {
  default: new (bytes: DataView) => MsgReader;
};

export const filesInOutlook = mailReader((bytes, _, { nameEncoding }) => {
  let [reader, fields] = read(bytes, nameEncoding ?? 'windows-1252');
  // Older versions of Outlook write text in a code page, which the message names.
  const stated = `cp${fields.messageCodepage}`;
  if (nameEncoding === undefined && stated !== 'cp1252' && iconv().encodingExists(stated))
    [reader, fields] = read(bytes, stated);
  return {
    from: { name: fields.senderName, address: fields.senderSmtpAddress ?? fields.senderEmail },
    date: fields.clientSubmitTime ?? fields.messageDeliveryTime,
    subject: fields.subject,
    attachments: (fields.attachments ?? []).map((attachment, at) => {
      const name = attachment.innerMsgContent
        ? `${attachment.name?.replace(/[\\/]/g, '_') || `forwarded-${at + 1}`}.msg`
        : (attachment.fileName ?? attachment.fileNameShort);
      // An attachment may be only a link to a file elsewhere.
      const hasContent = attachment.innerMsgContent || attachment.dataId !== undefined;
      return { name, bytes: hasContent ? reader.getAttachment(attachment).content : new Uint8Array() };
    }),
  };
});

function read(bytes: Buffer, ansiEncoding: string): [MsgReader, FieldsData] {
  const reader = new Reader(new DataView(new Uint8Array(bytes).buffer));
  reader.parserConfig = { ansiEncoding };
  guard(reader.reader, bytes.length);
  const fields = reader.getFileData();
  if (fields.error) throw new Error('it is not an Outlook message');
  return [reader, fields];
}

/** msgreader trusts a file's tables: a loop in one would run until memory ends, and a cut file would read as zeros. */
function guard(file: CompoundFile, size: number): void {
  const { getBlockOffsetAt, convertBlockToProperties, createPropertyHierarchy } = file;
  // A sound file takes a few steps for each sector, and the smallest sector has 64 bytes.
  let steps = size / 4;
  const directorySectors = new Set<number>();
  const loop = () => new Error('its sectors form a loop');
  file.getBlockOffsetAt = (sector) => {
    const offset = getBlockOffsetAt.call(file, sector);
    if (!(sector >= 0 && offset + file.bigBlockSize <= size)) throw new Error('a sector lies outside the file');
    if (--steps < 0) throw loop();
    return offset;
  };
  file.convertBlockToProperties = (sector, entries) => {
    if (directorySectors.has(sector)) throw loop();
    directorySectors.add(sector);
    convertBlockToProperties.call(file, sector, entries);
  };
  file.createPropertyHierarchy = (entries, parent) => {
    if (parent === entries[0]) {
      const links = entries.flatMap((each) => [each.previousProperty, each.nextProperty, each.childProperty]);
      const targets = [0, ...links.filter((link) => link !== -1)];
      if (new Set(targets).size < targets.length) throw loop();
      if (entries.some(({ sizeBlock }) => sizeBlock > size)) throw new Error('a part is larger than the file');
    }
    createPropertyHierarchy.call(file, entries, parent);
  };
}
