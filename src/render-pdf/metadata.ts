import { fatal, quote } from '../base/messages.js';
import type { PdfKitFile } from './file.js';
import { text } from './syntax.js';

export interface Metadata {
  readonly title: string;
  /** A BCP 47 tag. */
  readonly language: string;
  readonly copies: number;
}

const PRODUCER = 'formpress';
const LONGEST_TITLE = 1000;

export function checkLanguage(language: string): void {
  if (/^[a-z]{1,8}(-[a-z\d]{1,8}){0,20}$/i.test(language)) return;
  throw fatal('pdf-conformance', `${quote(language)} is not a language tag`, { hint: 'use one such as en or de-CH' });
}

export function checkDate(now: Date): void {
  if (now.getUTCFullYear() >= 1 && now.getUTCFullYear() <= 9999) return;
  throw fatal('pdf-conformance', 'a PDF can only be dated in the years 1 to 9999');
}

/** Writes the document-level metadata that PDF/A and PDF/UA require, and finishes the file. */
export function endWithMetadata(
  file: PdfKitFile,
  { title, language, copies }: Metadata,
  now: Date,
  claimsUa: boolean,
): void {
  // XML cannot hold control characters, and the XMP must give the same title as the information dictionary.
  const shownTitle = title
    .slice(0, LONGEST_TITLE)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]+/gu, ' ')
    .trim();
  file.catalog.Lang = text(language);
  file.catalog.ViewerPreferences = file.open({
    DisplayDocTitle: true,
    NumCopies: copies >= 2 ? Math.min(Math.floor(copies), 2 ** 31 - 1) : undefined,
  });
  const modified = `<rdf:Description rdf:about="" xmlns:xmp="http://ns.adobe.com/xap/1.0/">
<xmp:ModifyDate>${now.toISOString().slice(0, 19)}Z</xmp:ModifyDate>
</rdf:Description>`;
  const info = { Title: shownTitle || 'Untitled form', Producer: PRODUCER, Creator: PRODUCER, ModDate: now };
  file.end(info, claimsUa ? modified + UA_CLAIM : modified);
}

/** The PDF/UA identifier with the extension schema that PDF/A requires for it. pdfkit can declare only one standard. */
const UA_CLAIM = `
<rdf:Description rdf:about="" xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/">
<pdfuaid:part>1</pdfuaid:part>
</rdf:Description>
<rdf:Description rdf:about="" xmlns:pdfaExtension="http://www.aiim.org/pdfa/ns/extension/"
 xmlns:pdfaSchema="http://www.aiim.org/pdfa/ns/schema#" xmlns:pdfaProperty="http://www.aiim.org/pdfa/ns/property#">
<pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource">
<pdfaSchema:schema>PDF/UA identification</pdfaSchema:schema>
<pdfaSchema:namespaceURI>http://www.aiim.org/pdfua/ns/id/</pdfaSchema:namespaceURI>
<pdfaSchema:prefix>pdfuaid</pdfaSchema:prefix>
<pdfaSchema:property><rdf:Seq><rdf:li rdf:parseType="Resource">
<pdfaProperty:name>part</pdfaProperty:name>
<pdfaProperty:valueType>Integer</pdfaProperty:valueType>
<pdfaProperty:category>internal</pdfaProperty:category>
<pdfaProperty:description>The part of ISO 14289 that the file conforms to</pdfaProperty:description>
</rdf:li></rdf:Seq></pdfaSchema:property>
</rdf:li></rdf:Bag></pdfaExtension:schemas>
</rdf:Description>`;
