import { shortened } from '../base/messages.js';
import type { Form, Option, Page } from '../form/model.js';
import { elementOf, optionText, textOf } from '../form/options.js';
import { hash } from '../platform/hashes.js';
import { firstWordsOf, formNumberOf, headingOf } from './printed-names.js';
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

const fixedText: TextReader = (option) => (option?.compute ? '' : textOf(option));

/** The title that the form's settings state for all its instances, or empty. Computed text is ignored. */
export function fixedTitleOf(form: Form): string {
  return statedTitle(form, firstPrinted(form), fixedText);
}

/** One word in capitals, which may be a publisher's name and then stands on all its forms. */
const ACRONYM = /^\p{Lu}{2,12}$/u;

/** The stated title where it tells the form from others, and else what the first printed page says. May be empty. */
function nameOf(form: Form, first: Page | undefined, read: TextReader): string {
  const stated = statedTitle(form, first, read);
  if (!first) return stated;
  const setting = (name: string) => usable(read(form.global.options.get(name)));
  // The tool that makes forms of pictures states its own name, and the form's number beside it.
  if (first.picture && !setting('custom:formName') && /^\p{L}*$/u.test(stated))
    return [setting('custom:distributor'), setting('custom:identifier')].filter(Boolean).join(' ');
  if (stated === '') return headingOf(form, first);
  if (!ACRONYM.test(stated)) return stated;
  const [number, heading] = [formNumberOf(form, stated) || stated, headingOf(form, first)];
  if (heading.toUpperCase().includes(number.toUpperCase())) return heading;
  return heading ? `${number}: ${heading}` : number;
}

const FIRST_WORDS = 40;

/** For a form with no name: a code that its instances share, since many forms start with the same words, and those words. */
function untitled(form: Form, first: Page | undefined): string {
  const [code, words] = [codeOf(form), first && firstWordsOf(first)];
  return `Untitled form ${code}${words ? `: “${shortened(words, FIRST_WORDS)}”` : ''}`;
}

const TAGS_IN_CODE = 30;

/** Viewers add `data` and `signature` items when a user signs or encloses a file, so those are left out. */
function codeOf({ global, pages: [first] }: Form): string {
  const titles = [optionText(global, 'custom:formName'), textOf(elementOf(global.options.get('formid'), 'title'))];
  const items = first?.items.slice(0, 2 * TAGS_IN_CODE).filter(({ type }) => type !== 'data' && type !== 'signature');
  const tags = (items ?? []).slice(0, TAGS_IN_CODE).map(({ tag }) => tag);
  return hash('sha1', [...titles, first?.tag, ...tags].join('\n'), 'hex').slice(0, 6);
}

/** The name that all instances of a form share. Computed text and the file's name are ignored. */
export function kindNameOf(form: Form): string {
  const first = firstPrinted(form);
  return nameOf(form, first, fixedText) || untitled(form, first);
}

/** What uploads and streams are called when nobody named them. */
const NAMELESS = /^(|form|file|blob|upload|download|attachment|untitled|stdin|att\d+)$/i;

export function titleOf(form: Form, first = firstPrinted(form)): string {
  const fileName = form.sources[0]?.name.replace(/^.*[\\/]|\.[^.]*$/g, '').trim() ?? '';
  return nameOf(form, first, textOf) || (NAMELESS.test(fileName) ? untitled(form, first) : fileName);
}
