import { SaxesParser } from 'saxes';

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const SYNTAX = new Set([
  RDF,
  'adobe:ns:meta/',
  'http://www.w3.org/2000/xmlns/',
  'http://www.w3.org/XML/1998/namespace',
]);
/** The properties that say when a file was last saved, and by which program. Signing programs update them. */
const SAVE_PROPERTIES =
  /^ http:\/\/ns\.adobe\.com\/(xap\/1\.0\/(ModifyDate|MetadataDate|mm\/(InstanceID|History))|pdf\/1\.3\/Producer)( |$)/;

/** XMP metadata in a canonical form, which stays the same when a program rewrites it. Throws on bad XML. */
export function statementsOf(xmp: Buffer): string {
  const statements: string[] = [];
  const paths = [''];
  const below = ({ uri, local }: { uri: string; local: string }) =>
    `${paths.at(-1)}${SYNTAX.has(uri) ? '' : ` ${uri}${local}`}`;
  const state = (path: string, value: string) => {
    if (value.trim() && !SAVE_PROPERTIES.test(path)) statements.push(JSON.stringify([path, value.trim()]));
  };
  const parser = new SaxesParser({ xmlns: true });
  parser.on('opentag', (tag) => {
    if (paths.length > 50) throw new Error('it is nested too deeply');
    paths.push(below(tag));
    for (const each of Object.values(tag.attributes)) {
      if (!SYNTAX.has(each.uri) || each.local === 'resource') state(below(each), each.value);
    }
  });
  parser.on('closetag', () => paths.pop());
  for (const event of ['text', 'cdata'] as const) parser.on(event, (text) => state(paths.at(-1) ?? '', text));
  parser.write(xmp.toString()).close();
  return statements.sort().join('\n');
}
