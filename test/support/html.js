import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { render } from '../../src/index.js';
import { htmlBackEnd } from '../../src/render-html/index.js';
import { corpusFile, corpusForms, exampleFile, ROOT } from './forms.js';

const formsIn = (folder) => readdirSync(folder).filter((name) => /\.(ufdl|xfdl|xml)$/.test(name));

/** `[name, path]` of each example and of each form in the corpus. */
export const EXAMPLES = formsIn(join(ROOT, 'examples'))
  .filter((name) => !name.endsWith('.xml'))
  .map((name) => [name, exampleFile(name)]);
export const CORPUS_FORMS = corpusForms().map((name) => [name, corpusFile(name)]);

/** The page's text, and the document that it was drawn from. `change` may alter that document on its way. */
export async function renderHtml(input, options = {}, change = (layout, context) => [layout, context]) {
  const backEnd = htmlBackEnd(options);
  let layout;
  const write = (given, context) => {
    const changed = change(given, context);
    layout = changed[0];
    return backEnd.write(...changed);
  };
  const { assets, template, ...others } = options;
  const { files, messages } = await render(input, { ...others, format: { write } });
  return { html: Buffer.from(files[0].bytes).toString(), files, messages, layout };
}

/** The rules of WCAG 2.2 up to level AA, and axe's own advice. */
export const AXE_OPTIONS = {
  runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa', 'best-practice'],
  resultTypes: ['violations'],
  preload: false,
};

export const summaryOf = (violations) =>
  violations.map(({ id, nodes }) => `${id} (${nodes.length}): ${nodes[0].html.slice(0, 200)}`);
