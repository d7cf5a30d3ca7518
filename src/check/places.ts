/** Finds what is misplaced: an option on the wrong type of item, a setting that comes too late, a second toolbar. */

import type { Span } from '../base/messages.js';
import { type ItemTraits, traitsOf, typesWhere } from '../form/item-types.js';
import { type Form, GLOBAL, type Item, type Option } from '../form/model.js';
import { nameSet } from '../form/option-names.js';
import { keyword, optionText } from '../form/options.js';
import { referenceTo } from '../form/references.js';
import { type Fault, faultIn, severityIn } from './summary.js';

const namesWhere = (test: (traits: ItemTraits) => boolean): string => typesWhere(test).join(' ');
const TASKS = namesWhere(({ hasTask }) => hasTask);
const INPUTS = namesWhere(({ input }) => input !== undefined && input !== 'rows');
const PLACED = namesWhere(({ isExternal }) => isExternal);
const DRAWN = namesWhere(({ shape }) => shape !== 'none');
const LABELLED = `${INPUTS} ${namesWhere(({ isContainer }) => isContainer)} ${GLOBAL}`;

/** Options, and the items that they have an effect on: by the specification, or in formpress. */
const APPLIES_TO: ReadonlyMap<string, ReadonlySet<string>> = new Map(
  Object.entries({
    'itemlocation size': PLACED,
    fontinfo: `${PLACED} ${GLOBAL}`,
    'bgcolor bordercolor borderwidth': `${DRAWN} toolbar ${GLOBAL}`,
    fontcolor: `${DRAWN.replace('box', '')} ${GLOBAL}`,
    label: `${LABELLED} cell spacer`,
    'labelbgcolor labelbordercolor labelborderwidth labelfontcolor labelfontinfo': LABELLED,
    justify: namesWhere(({ printsValue, hasCells }) => printsValue || hasCells),
    value: `${INPUTS} button cell help label tablet`,
    format: `button ${namesWhere(({ formatsValue, hasCells }) => formatsValue || hasCells)}`,
    editstate: INPUTS,
    'scrollhoriz scrollvert': 'field',
    help: `${INPUTS} button label tablet`,
    'next previous': `${INPUTS} button tablet ${GLOBAL}`,
    group: 'cell combobox list popup radio checkgroup radiogroup',
    image: 'button label tablet',
    thickness: 'line',
    coordinates: 'button',
    delay: 'action',
    'type data transmitdatagroups transmitgroups transmititemrefs transmititems transmitoptionrefs transmitoptions':
      TASKS,
    'url printsettings saveformat transmitformat': `${TASKS} ${GLOBAL}`,
    datagroup: `${TASKS} data`,
    'filename mimetype': 'data',
    mimedata: 'data signature',
    'signature signdatagroups signer signformat signgroups signitemrefs signitems signoptionrefs signoptions':
      'button signature',
    triggeritem: GLOBAL,
  }).flatMap(([names, types]) => names.split(' ').map((name) => [name, nameSet(types)] as const)),
);

/** Options that only some tasks read. */
const READ_BY: ReadonlyMap<string, RegExp> = new Map([
  ['url', /^(link|replace|submit|done|pagedone)$/],
  ['data', /^(enclose|display|extract|remove)$/],
]);

/** For a standard option that is not empty. */
export function misplacedOption(form: Form, item: Item, name: string, at: Option): Fault | undefined {
  const fault = (kind: string, hint?: string): Fault =>
    faultIn(item, kind, { severity: 'warning', code: 'misplaced-option', at, hint });
  const { type, options } = item;
  const showsOnlyValue = traitsOf(type).isWording;
  const isBlank = !options.has('image') && !options.get('value')?.compute && optionText(item, 'value') === '';
  if (name === 'label' && showsOnlyValue && isBlank && !options.has('xforms:control'))
    return fault(`this ${type} prints no text, since its text belongs in value`, 'rename the option label to value');
  // Design tools write many options without effect into XFDL forms, so only UFDL is checked further.
  if (form.language !== 'ufdl') return undefined;
  if (APPLIES_TO.get(name)?.has(type) === false) {
    const where =
      type === GLOBAL ? 'in the settings of a page or form' : `on a${/^a/.test(type) ? 'n' : ''} ${type} item`;
    const own = name.replace(/^label(?=.)/, '');
    return fault(`${name} has no effect ${where}`, own !== name && showsOnlyValue ? `use ${own}` : undefined);
  }
  const task = keyword(item, 'type');
  if (task !== '' && !options.get('type')?.compute && READ_BY.get(name)?.test(task) === false)
    return fault(`${name} has no effect when type is ${task}`);
  return undefined;
}

/** Finds settings that come too late, and second toolbars. `form` must not be filled or evaluated yet. */
export function* orderFaults(form: Form): Generator<Fault> {
  if (form.language === 'ufdl') yield* lateSettings(form.global, form.pages, 'the form', 'page');
  for (const page of form.pages) {
    if (form.language === 'ufdl') yield* lateSettings(page.global, page.items, `the page ${page.tag}`, 'item');
    const [first, ...others] = page.items.filter(({ type }) => type === 'toolbar');
    for (const at of others) {
      const subject = referenceTo(at);
      const message = `${subject} is a second toolbar, but a page can have only one`;
      const hint = `put its items within ${first?.tag}`;
      yield { severity: severityIn(form), code: 'misplaced-item', message, at, subject, hint };
    }
  }
}

function* lateSettings(settings: Item, parts: readonly Span[], owner: string, part: string): Generator<Fault> {
  for (const [name, at] of settings.options) {
    // Places in different files cannot be compared. `version` has a message of its own.
    const first = parts.find(({ source }) => source === at.source);
    if (name === 'version' || !first || at.start < first.start) continue;
    yield {
      severity: 'error',
      code: 'misplaced-option',
      message: `${name} is a setting of ${owner}, so it must come before the first ${part}`,
      at,
      subject: name,
      hint: `move it up or, if it belongs to the ${part} before it, inside that ${part}'s braces`,
    };
  }
}
