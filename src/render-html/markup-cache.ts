/**
 * Caches the markup that the packaged templates produce for cached views (view-cache.ts). A user's template may read
 * more than its own view, such as `@root` or `@index`, so neither it nor any template that calls it is cached.
 */
import { memoize } from '../base/memoize.js';
import type { Placeholders } from './placeholders.js';
import type { TextView } from './view.js';
import { type FieldView, type FilledList, FRAME, UNFILLED } from './view-cache.js';

type Template = HandlebarsTemplateDelegate;
type Options = Handlebars.RuntimeOptions | undefined;

const ITEMS = ['heading', 'text', 'field', 'check', 'button', 'image', 'decoration'];
const PARTS_OF_ITEMS = ['name', 'lines', 'pictures', 'help'];

const PLACEHOLDER = '\0';
/** A line with placeholders for its classes and its text. */
const BLANK_LINE: TextView = {
  classes: PLACEHOLDER,
  direction: undefined,
  lines: [
    {
      classes: '',
      direction: undefined,
      pieces: [{ text: PLACEHOLDER, classes: '' }],
      breaks: false,
      wraps: false,
      joiner: '',
    },
  ],
};

/** Wraps the entries of `templates` in caches, and registers the caching block helpers `once` and `eachOnce`. */
export function cacheMarkup(
  handlebars: typeof Handlebars,
  templates: Map<string, Template>,
  isUserTemplate: (name: string) => boolean,
  placeholders: Placeholders<Uint8Array>,
): void {
  const usesBytes = ![...templates.keys()].some(isUserTemplate);
  const block = (view: object, { fn }: Handlebars.HelperOptions): string => fn(view);
  const once = ['sheet', 'shape'].some(isUserTemplate)
    ? block
    : memoize((view: object, options: Handlebars.HelperOptions) => flattened(block(view, options)));
  const bytesOnce = memoize((view: object, options: Handlebars.HelperOptions) => Buffer.from(block(view, options)));
  handlebars.registerHelper('once', function (this: object, options: Handlebars.HelperOptions) {
    return usesBytes ? placeholders.for(bytesOnce(this, options)) : once(this, options);
  });

  const isAllPackaged = [
    'sheet',
    'passage',
    'pair',
    'radios',
    'section',
    'table',
    'row',
    ...ITEMS,
    ...PARTS_OF_ITEMS,
  ].every((name) => !isUserTemplate(name));
  const eachOnce = listRenderer(usesBytes ? placeholders : undefined);
  handlebars.registerHelper(
    'eachOnce',
    isAllPackaged ? eachOnce : (handlebars.helpers.each as Handlebars.HelperDelegate),
  );

  if (PARTS_OF_ITEMS.some(isUserTemplate)) return;
  for (const name of ITEMS.filter((each) => !isUserTemplate(each))) {
    const template = templates.get(name) as Template;
    const whole = memoize((view: object, options: Options) => flattened(template(view, options)));
    const framed =
      name === 'field' && fieldRenderer(template, templates.get('lines') as Template, handlebars.escapeExpression);
    templates.set(name, (view: FieldView | undefined, options) => {
      if (typeof view !== 'object' || !view) return template(view, options);
      return framed && view[FRAME] ? framed(view, view[FRAME], options) : whole(view, options);
    });
  }
}

/** A list's markup while its fields are empty, and the offset at which each entry starts, followed by the length. */
interface EncodedList {
  readonly bytes: Uint8Array;
  readonly offsets: readonly number[];
}

/** Renders the entries of a list that hold a value. The others are cached: as bytes, once the list comes again. */
function listRenderer(placeholders: Placeholders<Uint8Array> | undefined) {
  /** A placeholder is valid for one document, so markup that will be cached must have none. */
  let cachingDepth = 0;
  const cachedEntry = memoize((view: object, fn: Template) => {
    cachingDepth++;
    try {
      return fn(view);
    } finally {
      cachingDepth--;
    }
  });
  const stateOf = memoize((_: readonly object[]): { uses: number; encoded?: EncodedList } => ({ uses: 0 }));
  const encodedOf = (list: readonly object[], fn: Template): EncodedList | undefined => {
    const state = stateOf(list);
    if (state.encoded || state.uses++ === 0) return state.encoded;
    const entries = list.map((view) => cachedEntry(view, fn));
    const offsets = [0];
    for (const entry of entries) offsets.push((offsets.at(-1) as number) + Buffer.byteLength(entry));
    state.encoded = { bytes: Buffer.from(entries.join('')), offsets };
    return state.encoded;
  };

  return (entries: FilledList<object>, { fn }: Handlebars.HelperOptions): string => {
    const unfilled = entries[UNFILLED] ?? entries;
    const encoded = placeholders && cachingDepth === 0 ? encodedOf(unfilled, fn) : undefined;
    let markup = '';
    for (let at = 0; at < entries.length; ) {
      const view = entries[at] as object;
      const start = at++;
      if (view !== unfilled[start]) markup += fn(view);
      else if (!placeholders || !encoded) markup += cachedEntry(view, fn);
      else {
        while (at < entries.length && entries[at] === unfilled[at]) at++;
        markup += placeholders.for(encoded.bytes.subarray(encoded.offsets[start], encoded.offsets[at]));
      }
    }
    return markup;
  };
}

/** Makes V8 flatten a concatenated string once, instead of on every page. There is no white space to trim. */
const flattened = (markup: string): string => markup.trim();

/** Renders a field's template once per frame, with a placeholder, and then inserts each value in its place. */
function fieldRenderer(field: Template, lines: Template, escaped: (text: string) => string) {
  let placeholder: { blank: string; parts: string[] } | undefined;
  const around = (multiline: boolean) =>
    memoize((frame: object, blank: string, options: Options) =>
      field({ ...frame, multiline, text: BLANK_LINE }, options).split(blank),
    );
  const [aroundOne, aroundMany] = [around(false), around(true)];

  return ({ text, multiline }: FieldView, frame: object, options: Options): string => {
    if (!placeholder) {
      const blank = lines(BLANK_LINE, options);
      placeholder = { blank, parts: blank.split(PLACEHOLDER) };
    }
    const [before = '', after = ''] = (multiline ? aroundMany : aroundOne)(frame, placeholder.blank, options);
    if (!text) return before + after;
    const plain = plainLineOf(text);
    if (plain === undefined) return before + lines(text, options) + after;
    const [start = '', middle = '', end = ''] = placeholder.parts;
    return before + start + text.classes + middle + escaped(plain) + end + after;
  };
}

/** Returns the text if it is a single unstyled line, which can be inserted into the markup of `BLANK_LINE`. */
function plainLineOf({ direction, lines }: TextView): string | undefined {
  const line = lines[0];
  if (direction || !line || lines.length > 1 || line.classes || line.direction) return undefined;
  const piece = line.pieces[0];
  return line.pieces.length === 1 && piece?.classes === '' ? piece.text : undefined;
}
