import type { PdfKitFile, PdfPage, PdfReference } from './file.js';
import { text } from './syntax.js';

/** Print, which PDF/A asks for, and Locked. */
const FLAGS = 132;
/** What @signpdf looks for, and replaces with a number. */
const UNKNOWN = '**********';

/** The place for a seal of `room` bytes. The field has no size, so PDF/UA wants no tag for it. */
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
  // `verify` reads the field's name, like the signature, without unpacking anything.
  file.endUnpacked(field);
  file.endUnpacked(signature);
  page.annotations.push(field);
  return field;
}
