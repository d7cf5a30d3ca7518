import { FormError, fatal, quote } from '../base/messages.js';
import { didYouMean } from '../base/suggest.js';
import { isUtf8 } from '../platform/bytes.js';
import { type Host, readAssetText, reasonOf } from '../platform/host.js';
import { extname, relative } from '../platform/paths.js';
import { cacheMarkup } from './markup-cache.js';
import { Placeholders } from './placeholders.js';
import { dataUrl } from './urls.js';

const PARTIALS = `document head header navigation footer page sheet shape enclosures
  heading text field check button image decoration passage pair radios section table row name lines pictures help form.css`.split(
  /\s+/,
);
const FILES = [...PARTIALS.map((name) => `${name}.hbs`), 'style.css', 'custom.css'];

const MIME_TYPES = new Map([
  ['.png', 'image/png'],
  ['.jpg', 'image/jpeg'],
  ['.jpeg', 'image/jpeg'],
  ['.gif', 'image/gif'],
  ['.webp', 'image/webp'],
  ['.svg', 'image/svg+xml'],
]);

const isTemplate = (name: string) => /\.(hbs|css)$/.test(name);

export interface Templates {
  /** What is the same for every document: style.css and custom.css. */
  readonly css: string;
  /** Files in the user's folder that have no effect. */
  readonly unused: readonly { file: string; hint: string | undefined }[];
  /** Whether a user's template may change, repeat or omit the CSS, so that no placeholder can stand for it. */
  readonly mayTransformCss: boolean;
  /** Whether the CSS chooses a view by the sheet's container name, which lets the reader switch. */
  readonly canSwitch: boolean;
  /** Whether form.css.hbs is the user's. */
  readonly hasOwnRules: boolean;
  /** For the cached markup in a rendered document. It is used only while all templates are the packaged ones. */
  readonly markup: Placeholders<Uint8Array>;
  render(name: 'document' | 'form.css', view: object): string;
}

/** The packaged templates, with those in `folder` in their place. */
export async function loadTemplates(host: Host, folder: string | undefined): Promise<Templates> {
  const handlebars = (await import('handlebars')).default.create();
  const own = folder === undefined ? new Map<string, string>() : filesIn(folder, host);
  if (folder !== undefined && ![...own.keys()].some(isTemplate)) {
    throw fatal('template', `the template folder ${folder} holds no .hbs or .css file`);
  }
  const sources = new Map<string, string>();
  for (const name of new Set([...FILES, ...[...own.keys()].filter(isTemplate)])) {
    const path = own.get(name);
    const text = path ? readText(path, host) : readAssetText(host, `./templates/html/${name}`);
    // A browser normalises line ends before it hashes a style sheet. A final one would show in inline text.
    sources.set(name, text.replace(/\r\n?/g, '\n').replace(/\n$/, ''));
  }

  const compiled = new Map<string, HandlebarsTemplateDelegate>();
  for (const [name, source] of sources) {
    if (!name.endsWith('.hbs')) continue;
    const path = own.get(name);
    const template = handlebars.compile(source, {
      preventIndent: true,
      knownHelpers: { once: true, eachOnce: true },
      knownHelpersOnly: !path,
    });
    compiled.set(name.slice(0, -4), path ? (...all) => blaming(path, () => template(...all)) : template);
    if (path) blaming(path, () => handlebars.parse(source));
  }
  const markup = new Placeholders<Uint8Array>();
  cacheMarkup(handlebars, compiled, (name) => own.has(`${name}.hbs`), markup);
  handlebars.registerPartial(Object.fromEntries(compiled));

  const pictures = new Map<string, string>();
  handlebars.registerHelper('picture', (name: string) => {
    const [path, type] = [own.get(name), MIME_TYPES.get(extname(String(name)).toLowerCase())];
    if (!path || !type) throw new Error(`the template folder has no picture ${quote(String(name))}`);
    if (!pictures.has(name)) pictures.set(name, dataUrl(type, readTemplate(path, host)));
    return pictures.get(name);
  });

  const isUsed = (name: string) =>
    FILES.includes(name) ||
    (name.endsWith('.hbs') &&
      [...sources.values()].some((source) =>
        source.match(/(?<={{~?#?>\s*["']?)[^\s"'~}]+/g)?.includes(name.slice(0, -4)),
      ));
  return {
    css: `${sources.get('style.css')}\n${sources.get('custom.css')}`.replace(/^ *\/\*.*?\*\/|^ +/gms, '').trim(),
    unused: [...own]
      .filter(([name]) => sources.has(name) && !isUsed(name))
      .map(([name, file]) => ({ file, hint: didYouMean(name, FILES) })),
    mayTransformCss: [...own.keys()].some(
      (name) => name === 'document.hbs' || (name.endsWith('.hbs') && sources.get(name)?.includes('css')),
    ),
    canSwitch: ['style.css', 'form.css.hbs'].every(
      (name) => !own.has(name) || /container-name/.test(sources.get(name) ?? ''),
    ),
    hasOwnRules: own.has('form.css.hbs'),
    markup,
    render: (name, view) => compiled.get(name)?.(view) ?? '',
  };
}

/** The folder's files by name. The folder may hold the templates itself, or in html/ as a copy of templates/ does. */
function filesIn(folder: string, host: Host): Map<string, string> {
  try {
    const files = host.listFiles(folder).map((path) => [relative(folder, path).replaceAll('\\', '/'), path] as const);
    return new Map(
      files.filter(([name]) => !name.startsWith('report/')).map(([name, path]) => [name.replace(/^html\//, ''), path]),
    );
  } catch (error) {
    throw fatal('template', `cannot read the template folder ${folder}: ${reasonOf(error)}`);
  }
}

function readTemplate(path: string, host: Host): Uint8Array {
  return blaming(path, () => host.readFile(path));
}

function readText(path: string, host: Host): string {
  const bytes = readTemplate(path, host);
  if (isUtf8(bytes) && !bytes.includes(0)) return new TextDecoder().decode(bytes);
  throw fatal('template', `${path} is not UTF-8 text`, { hint: 'save it as UTF-8' });
}

function blaming<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof FormError) throw error;
    // A parse error of Handlebars has the line number first and what was expected last.
    const lines = error instanceof Error ? error.message.split('\n') : [];
    throw fatal('template', `${path}: ${reasonOf(error).replace(/:$/, '')}`, {
      hint: lines.length > 1 ? `near ${quote(lines[1] ?? '')}` : undefined,
    });
  }
}
