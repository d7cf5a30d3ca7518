import type { Form, Option, Page } from '../form/model.js';
import { elementOf, textOf } from '../form/options.js';
import { printedPages } from './printed-pages.js';

/** What design tools call a page or a form until its author names it. */
const PLACEHOLDER = /^(?:(?:page|pg|p|form|untitled|seite|p[aá]gina|страница)[\s_]*\d{1,2}|untitled)$/iu;

const usable = (title: string): string => {
  const text = title.replace(/\s+/g, ' ').trim();
  return PLACEHOLDER.test(text) ? '' : text;
};

type Reading = (option: Option | undefined) => string;

/** Empty for a page that has only a number or its tag. */
export function titleOfPage({ global, tag }: Page, read: Reading = textOf): string {
  const title = usable(read(global.options.get('label')));
  return title === tag && /[\d_]/.test(tag) ? '' : title;
}

function statedTitle({ global: { options } }: Form, first: Page | undefined, read: Reading): string {
  const titles = [
    // The tool that writes this puts its own name into `formid`.
    read(options.get('custom:formName')),
    read(elementOf(options.get('formid'), 'title')),
    read(options.get('label')),
    first ? titleOfPage(first, read).replace(/[\s,–-]*\bpage \d+ of \d+$/i, '') : '',
  ];
  return titles.map(usable).find(Boolean) ?? '';
}

/** The pages before it are often a wizard's. */
const firstPrinted = (form: Form): Page | undefined => printedPages(form, undefined)[0]?.page;

/** The title that all instances of a form share, if it has one: neither computed text nor the file's name counts. */
export function fixedTitleOf(form: Form): string {
  return statedTitle(form, firstPrinted(form), (option) => (option?.compute ? '' : textOf(option)));
}

export function titleOf(form: Form, first = firstPrinted(form)): string {
  const fileName = form.sources[0]?.name.replace(/^.*[\\/]|\.[^.]*$/g, '').trim();
  return statedTitle(form, first, textOf) || fileName || 'Form';
}
