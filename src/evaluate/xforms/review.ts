import { memoize } from '../../base/memoize.js';
import { quote, type Report, shortList } from '../../base/messages.js';
import { typeNameOf } from '../../form/item-types.js';
import type { Form, Item, Option } from '../../form/model.js';
import { isPrintVisible, isSwitch, isUnselected, optionText, switchState, textOf } from '../../form/options.js';
import { findItem, referenceTo } from '../../form/references.js';
import type { CompileSettings } from '../compiled-form.js';
import { DECIMAL } from '../numbers.js';
import { isSame } from '../operators.js';
import { captionOf } from './choices.js';
import { type Control, INPUTS } from './controls.js';
import { isRelevant } from './derived-options.js';
import type { DataNode } from './instance.js';
import { attribute, type Markup } from './markup.js';
import { sourcesOf } from './paths.js';
import type { XFormsSession } from './session.js';
import { fitsType } from './states.js';
import { unreadMarkup } from './vocabulary.js';

const LISTED = 5;

const unreadIn = memoize((element: Option, markup: Markup) => unreadMarkup(markup, element));

/** Reports problems in the data after the form has settled. `pages` are the printed pages. */
export function reviewData(
  session: XFormsSession,
  form: Form,
  pages: ReadonlySet<string>,
  report: Report,
  isTemplateValue?: CompileSettings['isTemplateValue'],
): void {
  const { controls, view, rows } = session;
  const printed = new Set<DataNode>();
  const enterable = new Set<DataNode>();
  const modelsAndControls = new Set(controls.models.elements);
  for (const { control, item: original } of view.all) {
    const { node, kind, template } = control;
    const item = findItem(form, original.page, original.tag);
    if (template.control) modelsAndControls.add(template.control);
    if (node && INPUTS.has(kind)) enterable.add(node);
    if (!item || !pages.has(item.page) || !isPrinted(form, item)) continue;
    if (control.choice?.isUnlisted) {
      const owner = `${item.page}.${item.parent}`;
      report.warning('not-a-choice', `${owner} holds ${quote(control.choice.value)}, which is not among its choices`, {
        at: item,
      });
    }
    for (const each of nodesShownBy(session, control)) printed.add(each);
    if (node && (INPUTS.has(kind) || kind === 'output')) reviewValue(session, control, node, item, report);
  }
  reviewCompleteness(session, report);
  const { markup } = controls.models;
  for (const element of modelsAndControls) {
    for (const { message, at, needsFilling } of unreadIn(element, markup))
      if (session.typed.size > 0 || !needsFilling) markup.unsupported(message, at);
  }
  for (const [node, given] of rows.given) {
    if (given === '' || given === node.text || isSame(given, node.text)) continue;
    const change = controls.binds.hasSecrets ? '' : ` from ${quote(given)} to ${quote(node.text)}`;
    report.warning('filled-value-changed', `the form changed the value filled into ${node.path}${change}`);
  }

  const isDefault = (node: DataNode) =>
    !session.entered.has(node) && !rows.given.has(node) && isTemplateValue?.(node.path, node.text);
  const unshown = enteredNodes(session, enterable, form).filter((node) => !printed.has(node) && !isDefault(node));
  if (unshown.length === 0) return;
  // Computing a path searches the node's siblings, so do it only for the nodes that are listed.
  const paths = unshown.map((node, at) => (at < LISTED ? node.path : ''));
  report.warning('data-not-shown', `no printed item shows the data at ${shortList(paths, LISTED)}`, {
    at: unshown[0]?.span,
    hint: 'its item is hidden, not relevant or on a page that is not printed, or the form has none for it',
  });
}

/**
 * Warns of inputs whose node is missing from the supplied XML. Such an input is not relevant, and so is not printed.
 */
function reviewCompleteness({ controls, view }: XFormsSession, report: Report): void {
  if (controls.models.instances.every(({ document, original }) => document.children[0] === original)) return;
  const names = [...view.all].flatMap(({ control, item }) => {
    const { kind, isBound, node, parent, template } = control;
    const isConditional = attribute(template.control, 'ref')?.includes('[');
    const isMissing = isBound && !node && !isConditional && (INPUTS.has(kind) || kind === 'group');
    return isMissing && isRelevant(controls, parent) ? referenceTo(item) : [];
  });
  if (names.length === 0) return;
  const message = `the XML data has no place for these, which are not printed: ${shortList(names, LISTED)}`;
  report.warning('incomplete-instance', message, { hint: 'keep empty elements in the XML' });
}

function isPrinted(form: Form, item: Item | undefined): boolean {
  if (!item) return true;
  if (isUnselected(item) || typeNameOf(item).includes(':')) return false;
  if (!isPrintVisible(item)) return false;
  return item.parent === undefined || isPrinted(form, findItem(form, item.page, item.parent));
}

export function nodesShownBy(
  { controls }: XFormsSession,
  { kind, node, template, place, outer }: Control,
): readonly DataNode[] {
  const { binds, models } = controls;
  const label = kind === template.kind ? models.markup.child(template.control, 'label') : undefined;
  const shown = (label && binds.select(label, place)?.slice(0, 1)) ?? [];
  if (node && (INPUTS.has(kind) || kind === 'output')) return node.all(shown).filter((it) => it.ownerElement !== node);
  const path = kind === 'output' && attribute(template.control, 'value');
  return path ? shown.concat(sourcesOf(models.paths.evaluate(path, outer, template.item))) : shown;
}

function reviewValue(session: XFormsSession, control: Control, node: DataNode, item: Item, report: Report): void {
  const { controls, entered, rows } = session;
  const { binds, models } = controls;
  const text = node.text.trim();
  if (text === '' || !isRelevant(controls, control)) return;
  if (isSwitch(item) && !switchState(text)) {
    const message = `${referenceTo(item)} is printed as off: its data is ${quote(text)}, neither true nor false`;
    report.warning('not-a-choice', message, { at: item });
  }
  const calculation = text === 'NaN' ? binds.calculation(node) : undefined;
  if (calculation) {
    const isData = (read: DataNode) =>
      !/^(NaN|\s*)$/.test(read.text) &&
      (entered.has(read) ||
        rows.given.has(read) ||
        read.span?.source !== item.source ||
        !DECIMAL.test(read.text.trim()));
    if (!sourcesOf(calculation).some(isData)) return;
    const message = `${referenceTo(item)} is left blank: its calculation meets a value that is empty or no number`;
    report.warning('not-a-number', message, { at: item });
    return;
  }
  // Skip the type check for an item with a format, which does its own checking, and for a check box.
  const isTyped = !item.options.has('format') && item.type !== 'check';
  const type = (isTyped && binds.rule('type', node)?.text.replace(/^.*:/, '')) || '';
  const fits = fitsType(text, type);
  if (fits && binds.holds('constraint', node) !== false) return;
  const problem = fits ? 'fails its constraint' : `is not of the type ${type}`;
  const hint = captionOf(controls, models.markup.child(control.template.control, 'alert'), control.place).trim();
  report.error('constraint-failed', `${referenceTo(item)} ${problem}, and is printed as entered`, { at: item, hint });
}

/**
 * The nodes that hold a user's data, as opposed to the form's own lists and flags: those that were filled in, those
 * bound to an input, and unused ones in the same instances.
 */
function enteredNodes(session: XFormsSession, enterable: ReadonlySet<DataNode>, form: Form): DataNode[] {
  const { controls, actions, rows, entered } = session;
  const inUse = new Set([...enterable].map((node) => node.ownerDocument));
  const labels = form.pages.flatMap(({ items }) => items.filter(({ type }) => type === 'label'));
  const title = form.global.options.get('formid')?.elements?.find(({ name }) => name === 'title');
  const fold = (text: string): string => text.trim().toLowerCase();
  const wording = new Set([textOf(title), ...labels.map((label) => optionText(label, 'value'))].map(fold));

  return controls.models.instances.flatMap(({ document, original }, index) => {
    const shapeOf = (node: DataNode | null): string => (node?.parent ? `${shapeOf(node.parent)}/${node.nodeName}` : '');
    const keyOf = (node: DataNode): string => `${shapeOf(node)}=${node.stored}`;
    const own = document.children[0] === original ? undefined : new Set(original.all().map(keyOf));
    return document.all().filter((node) => {
      if (/^\s*(false|off)?\s*$/.test(node.text) || controls.binds.rule('calculate', node)) return false;
      if (entered.has(node) || rows.given.has(node) || enterable.has(node)) return true;
      if (node.nodeName.startsWith('xsi:') || node.stored === '' || actions.written.has(node)) return false;
      if (own && !own.has(keyOf(node))) return true;
      return (index === 0 || inUse.has(document)) && !node.consulted && !wording.has(fold(node.text));
    });
  });
}
