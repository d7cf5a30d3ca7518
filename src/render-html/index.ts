/**
 * The HTML back end: one accessible page that needs no script. It shows the form exactly on a wide screen and on paper,
 * and as flowing text on a narrow screen. A `Document` becomes a view model (view.ts), with the CSS rules and font
 * subsets that it uses, and Handlebars templates write that out.
 */

import { memoize } from '../base/memoize.js';
import type { BackEnd, OutputFile } from '../document.js';
import { assetFolder } from './assets.js';
import { FontUse, Subsetter } from './fonts.js';
import { documentView } from './pages.js';
import { joined, Placeholders } from './placeholders.js';
import { StyleSheets } from './style-sheet.js';
import { Classes, round, Styles } from './styles.js';
import { loadTemplates, type Templates } from './templates.js';
import { dataUrl } from './urls.js';
import { ViewCache } from './view-cache.js';

export interface HtmlOptions {
  /** A folder for the fonts and the CSS that many pages share, as a path from the page's own folder. */
  assets?: string | undefined;
  /** A folder of templates that take the place of the packaged ones. */
  template?: string | undefined;
}

/** A placeholder for the CSS, which is inserted later from cached bytes. Escaped text cannot contain it. */
const CSS_PLACEHOLDER = '<css/>';

const fontUrl = memoize((bytes: Uint8Array) => dataUrl('font/woff', bytes));

/** Writes one page of HTML, followed by its shared files when `assets` is set. It caches templates and fonts. */
export function htmlBackEnd(options: HtmlOptions = {}): BackEnd {
  const subsetter = new Subsetter();
  const [classes, views, styleSheets] = [new Classes(), new ViewCache(), new StyleSheets()];
  let loading: Promise<Templates> | undefined;

  return {
    async write(document, context) {
      const share = options.assets === undefined ? undefined : assetFolder(options.assets);
      loading ??= loadTemplates(context.host, options.template);
      const templates = await loading;
      for (const { file, hint } of templates.unused) {
        context.report.warning('template-unused', `${file} replaces no template, and no template uses it`, { hint });
      }

      const [styles, used] = [new Styles(classes), new FontUse()];
      const view = documentView(document, context, styles, used, views);
      const stylesheet = share?.('formpress', 'css', Buffer.from(templates.css));
      const shared: OutputFile[] = stylesheet ? [stylesheet.file] : [];
      const fonts = [];
      for (const [face, { family, characters }] of used.faces) {
        const bytes = await (share ? subsetter.shared(face, characters) : subsetter.embedded(face, characters));
        const asset = share?.(face.name, 'woff', bytes);
        if (asset) shared.push(asset.file);
        const url = asset?.url ?? fontUrl(bytes);
        fonts.push({ family, url, ascent: round(face.ascent * 100), descent: round(face.descent * 100) });
      }

      const long = new Placeholders<string>();
      const short = (text: string): string => (templates.hasOwnRules ? text : long.for(text));
      const faces = fonts.map((font) => ({ ...font, url: short(font.url) }));
      const own = long.resolve(templates.render('form.css', { ...styles.view(short), fonts: faces }));
      const css = share ? own : [templates.css, '\n', ...own];
      const { chunks, policy } = styleSheets.of(css, share !== undefined);
      const page = {
        ...view,
        css: templates.mayTransformCss ? css.join('') : CSS_PLACEHOLDER,
        stylesheet: stylesheet?.url,
        policy,
        canSwitch: templates.canSwitch,
      };
      const html = `${templates.render('document', page)}\n`;
      const [first, ...rest] = templates.markup.resolve(html) as [string, ...(string | Uint8Array)[]];
      if (templates.mayTransformCss) return [{ bytes: Buffer.from(html) }, ...shared];
      const gap = first.indexOf(CSS_PLACEHOLDER);
      const bytes = joined([first.slice(0, gap), ...chunks, first.slice(gap + CSS_PLACEHOLDER.length), ...rest]);
      return [{ bytes }, ...shared];
    },
  };
}
