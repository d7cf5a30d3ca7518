/**
 * Keeps what the packaged templates wrote for the views that last (reuse.ts). A user's template may read more than its
 * own view, such as `@root` or `@index`, so it runs every time, and so does each template that calls it.
 */
import { memoize } from '../base/memoize.js';
import { type FieldView, FRAME } from './reuse.js';
import type { EntryView, TextView } from './view.js';

type Template = HandlebarsTemplateDelegate;
type Options = Handlebars.RuntimeOptions | undefined;

const ITEMS = ['heading', 'text', 'field', 'check', 'button', 'image', 'decoration'];
const PARTS_OF_ITEMS = ['name', 'lines', 'pictures', 'help'];

const GAP = '\0';
/** One plain line, whose classes and text are yet to be put in. */
const BLANK_LINE: TextView = {
  classes: GAP,
  direction: undefined,
  lines: [
    {
      classes: '',
      direction: undefined,
      pieces: [{ text: GAP, classes: '' }],
      breaks: false,
      wraps: false,
      joiner: '',
    },
  ],
};

/** Puts templates that remember in the place of those in `templates`, and adds the block helpers `once` and `eachOnce`. */
export function reuseMarkup(
  handlebars: typeof Handlebars,
  templates: Map<string, Template>,
  isUsers: (name: string) => boolean,
): void {
  const block = (view: object, { fn }: Handlebars.HelperOptions): string => fn(view);
  const once = ['sheet', 'shape'].some(isUsers)
    ? block
    : memoize((view: object, options: Handlebars.HelperOptions) => joined(block(view, options)));
  handlebars.registerHelper('once', function (this: object, options: Handlebars.HelperOptions) {
    return once(this, options);
  });

  const entry = memoize((view: object, fn: Template) => fn(view));
  const isAllPackaged = ['sheet', 'passage', 'pair', 'radios', 'table', 'row', ...ITEMS, ...PARTS_OF_ITEMS].every(
    (name) => !isUsers(name),
  );
  const eachOnce = (entries: readonly EntryView[], { fn }: Handlebars.HelperOptions): string => {
    let markup = '';
    for (const view of entries) markup += FRAME in view ? fn(view) : entry(view, fn);
    return markup;
  };
  handlebars.registerHelper(
    'eachOnce',
    isAllPackaged ? eachOnce : (handlebars.helpers.each as Handlebars.HelperDelegate),
  );

  if (PARTS_OF_ITEMS.some(isUsers)) return;
  for (const name of ITEMS.filter((each) => !isUsers(each))) {
    const template = templates.get(name) as Template;
    const whole = memoize((view: object, options: Options) => joined(template(view, options)));
    const framed =
      name === 'field' && aroundValue(template, templates.get('lines') as Template, handlebars.escapeExpression);
    templates.set(name, (view: FieldView | undefined, options) => {
      if (typeof view !== 'object' || !view) return template(view, options);
      return framed && view[FRAME] ? framed(view, view[FRAME], options) : whole(view, options);
    });
  }
}

/** The markup of an element has nothing to trim, but this makes V8 join its many pieces now, and not for each page. */
const joined = (markup: string): string => markup.trim();

/** The template of a field runs once for its frame, with a gap that each value is then written into. */
function aroundValue(field: Template, lines: Template, escaped: (text: string) => string) {
  let gaps: { blank: string; parts: string[] } | undefined;
  const around = (multiline: boolean) =>
    memoize((frame: object, blank: string, options: Options) =>
      field({ ...frame, multiline, text: BLANK_LINE }, options).split(blank),
    );
  const [aroundOne, aroundMany] = [around(false), around(true)];

  return ({ text, multiline }: FieldView, frame: object, options: Options): string => {
    if (!gaps) {
      const blank = lines(BLANK_LINE, options);
      gaps = { blank, parts: blank.split(GAP) };
    }
    const [before = '', after = ''] = (multiline ? aroundMany : aroundOne)(frame, gaps.blank, options);
    if (!text) return before + after;
    const plain = plainLineOf(text);
    if (plain === undefined) return before + lines(text, options) + after;
    const [start = '', middle = '', end = ''] = gaps.parts;
    return before + start + text.classes + middle + escaped(plain) + end + after;
  };
}

/** The text of a view that has the shape of `BLANK_LINE`. */
function plainLineOf({ direction, lines }: TextView): string | undefined {
  const line = lines[0];
  if (direction || !line || lines.length > 1 || line.classes || line.direction) return undefined;
  const piece = line.pieces[0];
  return line.pieces.length === 1 && piece?.classes === '' ? piece.text : undefined;
}
