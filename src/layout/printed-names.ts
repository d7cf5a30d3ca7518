/** Finds a form's name in its own wording, for a form whose settings give none or only the publisher's. */
import { memoize } from '../base/memoize.js';
import { itemFilter } from '../form/item-filter.js';
import type { Form, Item, Page } from '../form/model.js';
import { isPrintVisible, listOf, optionText, settingOf } from '../form/options.js';
import { readItemlocation } from './itemlocation.js';
import { OptionReader } from './items/option-reader.js';

const LONGEST_HEADING = 120;
/** More labels than this in the largest type are the headings of sections. */
const MOST_IN_LARGEST_TYPE = 3;
const DEFAULT_POINTS = 8;
const SMALLEST_HEADING_POINTS = 11;

/** Labels that read and show the same in every instance of the form. */
const fixedLabels = itemFilter(
  (item) =>
    item.type === 'label' &&
    !item.options.has('xforms:output') &&
    ['value', 'visible', 'printvisible'].every((name) => !item.options.get(name)?.compute) &&
    /\p{L}/u.test(optionText(item, 'value')) &&
    isPrintVisible(item),
);

const wordsOf = (label: Item): string => optionText(label, 'value').replace(/\s+/g, ' ').trim();
const isOnPaper = (label: Item): boolean => readItemlocation(new OptionReader(label)).toolbar === undefined;

const pointsOf = (item: Item): number | undefined =>
  listOf(settingOf(item, 'fontinfo'))
    .map(Number)
    .find((points) => points > 0);

function headingAmong(labels: readonly Item[], inherited: number): string {
  const sized = labels.map((label) => ({ label, points: pointsOf(label) ?? inherited }));
  const large = sized.filter(
    ({ label, points }) => points >= SMALLEST_HEADING_POINTS && /\p{L}{2}/u.test(wordsOf(label)) && isOnPaper(label),
  );
  const most = large.reduce((largest, { points }) => Math.max(largest, points), 0);
  const largest = large.filter(({ points }) => points === most);
  const standsOut = largest.length === 1 || sized.some(({ points }) => points < most);
  const words = largest[0] && standsOut && largest.length <= MOST_IN_LARGEST_TYPE ? wordsOf(largest[0].label) : '';
  // A caption ends in a colon or a question mark.
  return words.length > LONGEST_HEADING || /[:?]$/.test(words) ? '' : words;
}

/** A cache of headings, by the labels and the size that they inherit. */
const headingsOf = memoize((_: readonly Item[]) => new Map<number, string>());

/** The label in the page's largest type, if it stands out from the others. Else empty. */
export function headingOf(form: Form, page: Page): string {
  const [labels, inherited] = [fixedLabels(page), pointsOf(page.global) ?? pointsOf(form.global) ?? DEFAULT_POINTS];
  const known = headingsOf(labels);
  const heading = known.get(inherited) ?? headingAmong(labels, inherited);
  known.set(inherited, heading);
  return heading;
}

export function firstWordsOf(page: Page): string {
  const label = fixedLabels(page).find(isOnPaper);
  return label ? wordsOf(label) : '';
}

/** A word, a number, and perhaps an edition: `ABC 12`, `ABC Form 12-B (2016/04)`, `ABC 12 NY, MAY 2010`. */
const FORM_NUMBER = /^(\p{Lu}+)[ -](?:form )?\S{0,4}\d\S*(?: \p{L}{1,4},?){0,2}( \(?[^\s()]*\d[^()]{0,12}\)?)?$/iu;

const formNumbersAmong = memoize((labels: readonly Item[]) =>
  labels.flatMap((label) => {
    const match = FORM_NUMBER.exec(wordsOf(label));
    return match ? [{ words: match[0], publisher: match[1], hasEdition: match[2] !== undefined }] : [];
  }),
);

/**
 * The label that gives the publisher's name with a number, or empty. A form may cite others, but its own number has an
 * edition and stands on most pages.
 */
export function formNumberOf({ pages }: Form, publisher: string): string {
  const scores = new Map<string, number>();
  for (const page of pages) {
    const onPage = formNumbersAmong(fixedLabels(page)).filter((each) => each.publisher === publisher);
    for (const [words, hasEdition] of new Map(onPage.map((each) => [each.words, each.hasEdition])))
      scores.set(words, (scores.get(words) ?? (hasEdition ? pages.length : 0)) + 1);
  }
  return [...scores].sort(([, a], [, b]) => b - a)[0]?.[0] ?? '';
}
