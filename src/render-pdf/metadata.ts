import { fatal, quote } from '../base/messages.js';
import type { PrintProvenance } from '../document.js';
import { packageVersion } from '../platform/host.js';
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
  provenance: PrintProvenance | undefined,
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
  file.end(info, modified + provenanceXmp(provenance) + (claimsUa ? UA_CLAIM_AND_SCHEMAS : SCHEMAS));
}

const NAMESPACE = 'urn:formpress:provenance:1#';

function provenanceXmp(provenance: PrintProvenance | undefined): string {
  const property = (name: string, value?: string) => (value ? `<formpress:${name}>${value}</formpress:${name}>\n` : '');
  return `
<rdf:Description rdf:about="" xmlns:formpress="${NAMESPACE}">
${property('Version', packageVersion())}${property('SourceSHA256', provenance?.sourceSha256)}${property('Verdict', provenance?.verdict)}</rdf:Description>`;
}

type Property = readonly [name: string, type: string, description: string];

/** PDF/A requires a description of each schema that XMP does not define (ISO 19005-3, 6.6.2.3). */
function extensionSchema(title: string, uri: string, prefix: string, properties: readonly Property[]): string {
  const described = properties.map(
    ([name, type, description]) => `<rdf:li rdf:parseType="Resource">
<pdfaProperty:name>${name}</pdfaProperty:name>
<pdfaProperty:valueType>${type}</pdfaProperty:valueType>
<pdfaProperty:category>internal</pdfaProperty:category>
<pdfaProperty:description>${description}</pdfaProperty:description>
</rdf:li>`,
  );
  return `<rdf:li rdf:parseType="Resource">
<pdfaSchema:schema>${title}</pdfaSchema:schema>
<pdfaSchema:namespaceURI>${uri}</pdfaSchema:namespaceURI>
<pdfaSchema:prefix>${prefix}</pdfaSchema:prefix>
<pdfaSchema:property><rdf:Seq>${described.join('')}</rdf:Seq></pdfaSchema:property>
</rdf:li>`;
}

const extensionSchemas = (...schemas: string[]): string => `
<rdf:Description rdf:about="" xmlns:pdfaExtension="http://www.aiim.org/pdfa/ns/extension/"
 xmlns:pdfaSchema="http://www.aiim.org/pdfa/ns/schema#" xmlns:pdfaProperty="http://www.aiim.org/pdfa/ns/property#">
<pdfaExtension:schemas><rdf:Bag>${schemas.join('')}</rdf:Bag></pdfaExtension:schemas>
</rdf:Description>`;

const PROVENANCE_SCHEMA = extensionSchema('formpress provenance', NAMESPACE, 'formpress', [
  ['Version', 'Text', 'The version of formpress that wrote the file'],
  ['SourceSHA256', 'Text', 'The SHA-256 of the source form'],
  ['Verdict', 'Text', 'complete, or review if a person should look at the print'],
]);

const UA_SCHEMA = extensionSchema('PDF/UA identification', 'http://www.aiim.org/pdfua/ns/id/', 'pdfuaid', [
  ['part', 'Integer', 'The part of ISO 14289 that the file conforms to'],
]);

const SCHEMAS = extensionSchemas(PROVENANCE_SCHEMA);

/** pdfkit can declare only one standard, so the PDF/UA identifier is added here. */
const UA_CLAIM_AND_SCHEMAS = `
<rdf:Description rdf:about="" xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/">
<pdfuaid:part>1</pdfuaid:part>
</rdf:Description>${extensionSchemas(PROVENANCE_SCHEMA, UA_SCHEMA)}`;
