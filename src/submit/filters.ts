/** The transmit filters. They follow the rules of a signature's filters, so they are given to `Coverage` under those names. */
import { fatal, type Report } from '../base/messages.js';
import { type Form, GLOBAL, type Item, type Option } from '../form/model.js';
import { textOf } from '../form/options.js';
import { referenceTo } from '../form/references.js';
import { localNameOf } from '../read/index.js';
import { attributeRemovals, type Edit, type EditBuilder } from '../save/index.js';
import { Coverage, FILTER_OPTIONS, filterFaults, modeOf, signedOptions } from '../sign/index.js';

/** The viewer's own state, which is sent only where a signature covers it. */
const NEVER_SENT: ReadonlySet<string> = new Set(['activated', 'focused']);

/** What the filters of `trigger` let through. */
export function coverageOf(form: Form, trigger: Item, report: Report): Coverage {
  const options = new Map<string, Option>();
  for (const name of FILTER_OPTIONS) {
    const own = name.replace('sign', 'transmit');
    const filter = name === 'signinstance' ? undefined : trigger.options.get(own);
    if (!filter || textOf(filter).trim() === '') continue;
    if (!modeOf(filter)) {
      throw fatal('cannot-submit', `${referenceTo(trigger)}.${own} must start with "keep" or "omit"`, { at: filter });
    }
    options.set(name, filter);
  }
  // As a signature it matches no item of the form, so the trigger is filtered like any other.
  const owner: Item = { ...trigger, type: 'signature', options };
  const prefix = referenceTo(trigger);
  for (const { message, hint, at } of filterFaults(form, owner)) {
    report.warning(
      'transmit-filter',
      message.replace(`${prefix}.sign`, () => `${prefix}.transmit`),
      { hint, at },
    );
  }
  return new Coverage(form, owner);
}

/** The edits that take out of a form's text all that is not sent. */
export function omissions(form: Form, coverage: Coverage, builder: EditBuilder): Edit[] {
  const isSigned = signedOptions(form);
  const isSent = (item: Item, name: string): boolean =>
    (item.page === GLOBAL && name === 'version') ||
    (coverage.option(item, name) && (!NEVER_SENT.has(name) || !!isSigned?.(item, name)));
  const stays = (item: Item) => coverage.item(item) || [...item.options.keys()].some((name) => isSent(item, name));

  const isForeign = (attribute: string) => localNameOf(attribute) !== 'compute' && !coverage.namespace(attribute);
  const ofAttributes = (part: Item | Option): Edit[] =>
    form.language === 'xfdl' ? attributeRemovals(part, isForeign) : [];
  const ofElements = (option: Option): Edit[] => [
    ...ofAttributes(option),
    ...(option.elements ?? []).flatMap((each) =>
      coverage.namespace(each.name) ? ofElements(each) : builder.remove(each),
    ),
  ];
  const ofOptions = (item: Item): Edit[] =>
    [...item.options].flatMap(([name, option]) => (isSent(item, name) ? ofElements(option) : builder.remove(option)));

  return ofOptions(form.global).concat(
    form.pages.flatMap((page) => {
      if (!stays(page.global) && !page.items.some(stays)) return builder.remove(page);
      const ofItems = page.items.flatMap((item) =>
        stays(item) ? [...ofAttributes(item), ...ofOptions(item)] : builder.remove(item),
      );
      return [...ofOptions(page.global), ...ofItems];
    }),
  );
}
