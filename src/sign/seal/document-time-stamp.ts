import { fatal } from '../../base/messages.js';
import { formFields, Name, ParsedPdf, PdfString, pagesOf, Reference } from '../../read/pdf/index.js';
import { LONGEST_TOKEN, type Stamper } from '../time-stamp.js';
import { fillSignature } from './fill-signature.js';
import { dictionaryOf, UpdateWriter } from './update-writer.js';

/** Print, which PDF/A asks for, and Locked. */
const FLAGS = 132;
const SIGNED_AND_APPEND_ONLY = 3;
/** What @signpdf looks for, and replaces with a number. */
const UNKNOWN = new Name('**********');

/** Appends a time stamp over the whole file. Like the seal, its field has no size, so PDF/UA wants no tag for it. */
export async function addDocumentTimeStamp(bytes: Buffer, stamp: Stamper): ReturnType<typeof fillSignature> {
  const pdf = ParsedPdf.read(bytes);
  const { catalog } = pdf;
  const writer = new UpdateWriter(pdf);
  const pages = pagesOf(pdf);
  // A page that has annotations also has the tabbing order that PDF/UA asks for.
  const page = pages.find(({ dictionary }) => dictionary.has('Annots')) ?? pages[0];
  if (!(page?.listed instanceof Reference)) throw fatal('bad-pdf', 'the PDF has no page for a time stamp');

  const taken = new Set(formFields(pdf).map(({ name }) => name.split('.')[0]));
  let number = 1;
  while (taken.has(`Time stamp ${number}`)) number++;
  const name = new PdfString(Buffer.from(`Time stamp ${number}`));
  const V = writer.add(
    dictionaryOf({
      Type: new Name('DocTimeStamp'),
      Filter: new Name('Adobe.PPKLite'),
      SubFilter: new Name('ETSI.RFC3161'),
      ByteRange: [0, UNKNOWN, UNKNOWN, UNKNOWN],
      Contents: new PdfString(Buffer.alloc(LONGEST_TOKEN)),
    }),
  );
  const widget = { Type: new Name('Annot'), Subtype: new Name('Widget'), F: FLAGS, Rect: [0, 0, 0, 0], P: page.listed };
  const field = writer.add(dictionaryOf({ ...widget, FT: new Name('Sig'), T: name, TU: name, V }));

  writer.replace(
    page.listed,
    dictionaryOf({ Annots: [...pdf.array(page.dictionary, 'Annots'), field] }, page.dictionary),
  );
  const form = pdf.dictionary(catalog, 'AcroForm');
  const entries = { Fields: [...pdf.array(form, 'Fields'), field], SigFlags: SIGNED_AND_APPEND_ONLY };
  const AcroForm = writer.rewrite(catalog.get('AcroForm'), dictionaryOf(entries, form));
  if (!(AcroForm instanceof Reference)) writer.rewrite(pdf.trailer.get('Root'), dictionaryOf({ AcroForm }, catalog));

  return fillSignature(writer.end(), stamp);
}
