/**
 * The XForms elements, attributes and events that are supported, or that cannot affect a print. `attribute()` accepts
 * only the names listed here, and `unreadMarkup` finds everything else in a form.
 */

import { quote } from '../../base/messages.js';
import type { Option } from '../../form/model.js';
import { changesNoPrint } from '../../form/option-table.js';
import { eventOf, type Markup } from './markup.js';

export const LOAD_EVENTS = ['xforms-model-construct', 'xforms-model-construct-done', 'xforms-ready'];
export const PROPERTIES = ['calculate', 'relevant', 'readonly', 'required', 'constraint', 'type'] as const;

const BINDING = ['ref', 'nodeset', 'bind', 'model'] as const;
const CONDITIONS = ['if', 'while', 'model'] as const;
const CAPTIONS = ['label', 'hint', 'help', 'alert'] as const;
const CHOICES = ['item', 'itemset', 'choices'] as const;
const CAPTION = { attributes: [...BINDING, 'value', 'src'], children: ['output'] } as const;
const INPUT = { attributes: [...BINDING, 'mediatype'], children: CAPTIONS } as const;
const SELECT = { attributes: [...BINDING, 'selection'], children: [...CAPTIONS, ...CHOICES] } as const;
const CHOICE = { attributes: BINDING, children: ['label', 'value', 'copy', 'extension', 'hint', 'help'] } as const;

/** The attributes and the XForms children that are read of each element. */
const ELEMENTS = {
  model: { attributes: [], children: ['instance', 'bind'] },
  instance: { attributes: ['src', 'resource'], children: [] },
  bind: { attributes: ['nodeset', 'ref', ...PROPERTIES], children: ['bind'] },

  input: INPUT,
  secret: INPUT,
  textarea: INPUT,
  trigger: INPUT,
  submit: INPUT,
  upload: INPUT,
  output: { attributes: [...INPUT.attributes, 'value'], children: CAPTIONS },
  range: { attributes: [...BINDING, 'start', 'end', 'step'], children: CAPTIONS },
  select: SELECT,
  select1: SELECT,
  group: { attributes: BINDING, children: CAPTIONS },
  repeat: { attributes: [...BINDING, 'startindex'], children: CAPTIONS },
  switch: { attributes: [...BINDING, 'state', 'caseref'], children: [...CAPTIONS, 'case'] },
  // A case's label names it for a list of tabs, and is no part of the pane.
  case: { attributes: ['selected', 'value'], children: ['label'] },

  // The label of a set of choices is a heading within an open list.
  choices: { attributes: [], children: [...CHOICES, 'label'] },
  item: CHOICE,
  itemset: CHOICE,
  label: CAPTION,
  value: CAPTION,

  action: { attributes: CONDITIONS, children: [] },
  setvalue: { attributes: [...CONDITIONS, ...BINDING, 'value'], children: [] },
  insert: { attributes: [...CONDITIONS, ...BINDING, 'context', 'at', 'origin', 'position'], children: [] },
  delete: { attributes: [...CONDITIONS, ...BINDING, 'context', 'at'], children: [] },
  toggle: { attributes: [...CONDITIONS, 'case'], children: ['case'] },
  setindex: { attributes: [...CONDITIONS, 'repeat', 'index'], children: [] },
} as const;

export type AttributeName = 'id' | (typeof ELEMENTS)[keyof typeof ELEMENTS]['attributes'][number];

const SYNTAXES: ReadonlyMap<string, { attributes: readonly string[]; children: readonly string[] }> = new Map(
  Object.entries(ELEMENTS),
);

/** Attributes for typing, submitting or validating. In XFDL the item, not `appearance`, decides how a control looks. */
const UNPRINTED_ATTRIBUTES =
  /^(id|xmlns|accesskey|appearance|functions|incremental|inputmode|navindex|number|p3ptype|schema|submission|version)$/;

/** `parent child` pairs that are used only when a user presses a button. */
const UNPRINTED_CHILDREN = /^(model submission|upload (filename|mediatype))$/;

/** Actions that only interact with the user, or that request an update which is done anyway. */
export const HARMLESS_ACTIONS = /^(message|setfocus|rebuild|recalculate|revalidate|refresh|)$/;

/**
 * Events that occur only on request, or never: button presses, help, submission, closing, and errors that are reported
 * anyway.
 */
const NEVER_DISPATCHED = /^(DOMActivate|xforms-(model-destruct|submit.*|help|hint|scroll-.*|.*-(error|exception)))$/;

/** Events that occur only when a value is entered. */
const DISPATCHED_ON_FILLING = /^(DOMFocus(In|Out)|xforms-(value-changed|(de)?select|focus|next|previous))$/;

export interface UnreadMarkup {
  readonly message: string;
  readonly at: Option;
  /** It can affect the print only if data is filled in. */
  readonly needsFilling: boolean;
}

/** The unsupported markup in a model or a control, not counting the items within it. */
export function unreadMarkup(markup: Markup, root: Option): UnreadMarkup[] {
  const found: UnreadMarkup[] = [];
  const add = (what: string, at: Option, needsFilling = false, effect = ', and is ignored'): void => {
    found.push({ message: `${what} is not supported${effect}`, at, needsFilling });
  };
  const matters = (action: Option): boolean =>
    markup.kindOf(action) === 'action'
      ? !!action.elements?.some(matters)
      : !HARMLESS_ACTIONS.test(markup.kindOf(action));

  const visitHandler = (handler: Option, event: string, parent: Option, needsFilling: boolean): void => {
    if (NEVER_DISPATCHED.test(event) || !matters(handler)) return;
    const isObserver = parent === root || markup.kindOf(parent) === 'case';
    const isSent =
      isObserver && (markup.kindOf(root) === 'model' ? LOAD_EVENTS.includes(event) : event === 'xforms-value-changed');
    const later = needsFilling || DISPATCHED_ON_FILLING.test(event);
    if (isSent) visit(handler, later);
    else add(`the event ${quote(event)}`, handler, later, ` in ${parent.name}: its actions do not run`);
  };

  const visit = (element: Option, needsFilling: boolean): void => {
    const kind = markup.kindOf(element);
    // An unknown action is reported when it is run. Hints and alerts are not printed.
    const syntax = SYNTAXES.get(kind);
    if (!syntax) return;
    for (const [name, value] of Object.entries(element.attributes ?? {})) {
      if (!syntax.attributes.includes(name) && !isWithoutEffect(markup, name, value))
        add(`the attribute ${name} of ${element.name}`, element, needsFilling);
    }
    if (kind === 'instance') return;
    const holdsItems = kind === 'group' || kind === 'repeat' || kind === 'case';
    for (const child of element.elements ?? []) {
      const [childKind, event] = [markup.kindOf(child), eventOf(child)];
      if (childKind === '') {
        // The children of a container are items, and those of a caption are its text.
        if (!holdsItems && kind !== 'label' && !changesNoPrint(child.name) && hasContent(child))
          add(`${child.name} in ${element.name}`, child, needsFilling);
      } else if (kind === 'action' || syntax.children.includes(childKind)) visit(child, needsFilling);
      else if (event !== undefined) visitHandler(child, event, element, needsFilling);
      else if (!UNPRINTED_CHILDREN.test(`${kind} ${childKind}`) && hasContent(child) && matters(child)) {
        // `Markup` reports a control that stands among a container's items.
        if (!holdsItems || !markup.isControl(childKind)) add(`${child.name} in ${element.name}`, child, needsFilling);
      }
    }
  };
  visit(root, false);
  return found;
}

/** XForms markup in the settings of the form or a page that is not a model in `xformsmodels`, and so is ignored. */
export function unreadAroundModels(markup: Markup): Pick<UnreadMarkup, 'message' | 'at'>[] {
  const { global, pages } = markup.form;
  const models = global.options.get('xformsmodels');
  const settings = [global, ...pages.map((page) => page.global)].flatMap(({ options }) => [...options.values()]);
  const isOwn = (element: Option): boolean => markup.kindOf(element) === '' && changesNoPrint(element.name);
  const strays = [
    ...settings.filter((option) => markup.kindOf(option) !== ''),
    ...(models?.elements ?? []).filter((element) => markup.kindOf(element) !== 'model' && !isOwn(element)),
  ];
  const found = strays.map((at) => ({ message: `${at.name} is not supported in this place, and is ignored`, at }));
  for (const [name, value] of Object.entries(models?.attributes ?? {})) {
    if (models && !isWithoutEffect(markup, name, value))
      found.push({ message: `the attribute ${name} of xformsmodels is not supported, and is ignored`, at: models });
  }
  return found;
}

const EVENTS_NAMESPACE = 'http://www.w3.org/2001/xml-events';

function isWithoutEffect({ namespaces }: Markup, name: string, value: string): boolean {
  const [prefix = '', local] = name.split(':');
  if (local === undefined) return UNPRINTED_ATTRIBUTES.test(name);
  // Events have no default actions here, so the attribute that stops those has no effect.
  const isOfEvents = prefix === 'ev' || namespaces.get(prefix) === EVENTS_NAMESPACE;
  return (
    !isOfEvents || /^(event|target|propagate|defaultAction)$/.test(local) || (local === 'phase' && value === 'default')
  );
}

function hasContent({ literal, elements = [], attributes = {} }: Option): boolean {
  const hasAttribute = Object.keys(attributes).some((name) => !name.startsWith('xmlns'));
  const isStandard = ({ name }: Option): boolean => name.startsWith('xforms:') || !changesNoPrint(name);
  return hasAttribute || (elements.length > 0 ? elements.some(isStandard) : literal.trim() !== '');
}
