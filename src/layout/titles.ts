import type { Form, Option, Page } from '../form/model.js';
import { elementOf, textOf } from '../form/options.js';
import { printedPages } from './printed-pages.js';

/** The default names that design tools give to pages and forms. */
const PLACEHOLDER = /^(?:(?:page|pg|p|form|untitled|seite|p[aá]gina|страница)[\s_]*\d{1,2}|untitled)$/iu;

const usable = (title: string): string => {
  const text = title.replace(/\s+/g, ' ').trim();
  return PLACEHOLDER.test(text) ? '' : text;
};

type TextReader = (option: Option | undefined) => string;

/** The page's title. Empty if its label is only a default name or its tag. */
export function titleOfPage({ global, tag }: Page, read: TextReader = textOf): string {
  const title = usable(read(global.options.get('label')));
  return title === tag && /[\d_]/.test(tag) ? '' : title;
}

function statedTitle({ global: { options } }: Form, first: Page | undefined, read: TextReader): string {
  const titles = [
    // The tool that writes `custom:formName` puts its own name into `formid`, so this comes first.
    read(options.get('custom:formName')),
    read(elementOf(options.get('formid'), 'title')),
    read(options.get('label')),
    first ? titleOfPage(first, read).replace(/[\s,–-]*\bpage \d+ of \d+$/i, '') : '',
  ];
  return titles.map(usable).find(Boolean) ?? '';
}

/** The first page that is printed. Earlier pages often belong to an on-screen wizard. */
const firstPrinted = (form: Form): Page | undefined => printedPages(form, undefined)[0]?.page;

/** The title that all instances of a form share, or empty. Computed text and the file's name are ignored. */
export function fixedTitleOf(form: Form): string {
  return statedTitle(form, firstPrinted(form), (option) => (option?.compute ? '' : textOf(option)));
}

export function titleOf(form: Form, first = firstPrinted(form)): string {
  const fileName = form.sources[0]?.name.replace(/^.*[\\/]|\.[^.]*$/g, '').trim();
  return statedTitle(form, first, textOf) || fileName || 'Form';
}
