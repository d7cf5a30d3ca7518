import type { PdfKitFile, PdfPage, PdfReference } from './file.js';
import { text } from './syntax.js';

/** The annotation flags Print, which PDF/A requires, and Locked. */
const FLAGS = 132;
/** The placeholder that @signpdf replaces with a byte offset. */
const UNKNOWN = '**********';

/** Adds a signature field with `room` bytes reserved. It has no size, so PDF/UA requires no tag for it. */
export function addSignatureField(file: PdfKitFile, page: PdfPage, room: number, now: Date): PdfReference {
  const signature = file.open({
    Type: 'Sig',
    Filter: 'Adobe.PPKLite',
    SubFilter: 'ETSI.CAdES.detached',
    M: now,
    ByteRange: [0, UNKNOWN, UNKNOWN, UNKNOWN],
    Contents: new Uint8Array(room),
  });
  const field = file.open({
    Type: 'Annot',
    Subtype: 'Widget',
    FT: 'Sig',
    T: text('Seal'),
    TU: text('Seal'),
    F: FLAGS,
    Rect: [0, 0, 0, 0],
    P: page.dictionary,
    V: signature,
  });
  // Keep both out of object streams: `verify` reads them without decompressing anything.
  file.endUnpacked(field);
  file.endUnpacked(signature);
  page.annotations.push(field);
  return field;
}
