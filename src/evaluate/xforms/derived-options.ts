/** Derives an item's options from the XForms data, and converts an item's value back to data. */

import { fatal, quote } from '../../base/messages.js';
import { didYouMean } from '../../base/suggest.js';
import type { Option, Setting } from '../../form/model.js';
import { isSwitch, listOf, switchState, textOf } from '../../form/options.js';
import { dataText, sameParts } from '../date-parts.js';
import { formatOf } from '../format/index.js';
import { captionOf, choicesOf, chosenValues, withoutSecrets } from './choices.js';
import { type Control, type Controls, INPUTS, showsImage } from './controls.js';
import { dateTime, timeOf } from './functions.js';
import { attribute } from './markup.js';

/** The options that XForms derives for one item, by name. */
export type DerivedOptions = Record<string, string>;

const NO_OPTIONS: ReadonlyMap<string, Option> = new Map();

/** The options that the form itself gives a control. */
export function ownOptions({ kind, template, choice }: Control): ReadonlyMap<string, Option> {
  if (choice?.extension?.elements) return new Map(choice.extension.elements.map((option) => [option.name, option]));
  return kind === template.kind ? template.options : NO_OPTIONS;
}

const isGiven = (option: Option | undefined): boolean => !!option && (!!option.compute || textOf(option).trim() !== '');
export const onOff = (truth: boolean): string => (truth ? 'on' : 'off');

export function isRelevant(controls: Controls, control: Control | undefined): boolean {
  if (!control) return true;
  const { isBound, node, parent } = control;
  return (!isBound || (!!node && controls.binds.isRelevant(node))) && isRelevant(controls, parent);
}

/** The value of an item that is bound to its data, or undefined for any other. */
export function controlValue(controls: Controls, control: Control): string | undefined {
  const { kind, node, choice, parent } = control;
  if (choice && parent) return isSwitch(control) ? onOff(chosenValues(parent).includes(choice.value)) : undefined;
  if (!control.isBound || (!INPUTS.has(kind) && kind !== 'output')) return undefined;
  if (!node) return '';
  const text = node.children.length > 0 ? node.read() : node.text;
  if (isSwitch(control)) return switchState(text) ?? 'off';
  // A sum over empty nodes is NaN, but a blank form should print blank.
  if (text === 'NaN' && controls.binds.rule('calculate', node)) return '';
  if (kind === 'select1' && control.type === 'combobox') return labelFor(controls, control, text);
  if (!controls.binds.hasSecrets || (node.secret && control.type === 'field')) return text;
  return withoutSecrets(controls, text, node.all());
}

/** A combobox holds the label of its choice, or else what was typed. */
export function labelFor(controls: Controls, control: Control, text: string): string {
  return choicesOf(controls, control).find(({ value }) => value === text)?.label ?? text;
}

/**
 * The options that XForms gives a control's item. An option that the item sets itself wins, except a bound item's
 * value.
 */
export function deriveOptions(controls: Controls, control: Control): DerivedOptions {
  const { kind, template, place, node, choice, parent } = control;
  const { binds, models } = controls;
  const own = ownOptions(control);
  const derived: DerivedOptions = {};
  const offer = (name: string, text: string | undefined): void => {
    if (text && !isGiven(own.get(name))) derived[name] = text;
  };
  const caption = (name: string): string => captionOf(controls, models.markup.child(template.control, name), place);
  const value = controlValue(controls, control);

  if (control.isUnselected) Object.assign(derived, { 'xforms:unselected': 'on', visible: 'off', printvisible: 'off' });
  else if (!isRelevant(controls, control)) for (const name of ['visible', 'active']) offer(name, 'off');
  if (kind === '' || kind === 'row') return derived;
  if (kind === 'help') return { value: captionOf(controls, controls.helpOf(control), place) };
  if (kind === template.kind && controls.helpOf(control)) offer('help', `${control.tag}/help`);
  if (node && (INPUTS.has(kind) || choice) && binds.isReadOnly(node) && !own.has('readonly')) {
    offer('editstate', 'readonly');
    offer('readonly', 'on');
  }

  if (choice && parent) {
    derived['xforms:value'] = choice.value;
    if (control.type !== 'check') derived.group = parent.tag;
    if (value !== undefined) derived.value = value;
    offer(value === undefined ? 'value' : 'label', choice.label);
  } else if (kind === 'image') {
    derived.mimetype = attribute(template.control, 'mediatype') ?? '';
    derived.mimedata = captionOf(controls, template.control, control.outer);
  } else if (showsImage(control)) {
    const data = captionOf(controls, template.control, control.outer).trim();
    if (/^[\w+/=\s]+$/.test(data)) derived.image = `${control.tag}/image`;
    else if (data && template.control) {
      models.markup.unsupported(`the image of ${control.tag} is not base64, and nothing is fetched`, template.control);
    }
  } else if (kind === 'output') {
    const path = attribute(template.control, 'value');
    const text = value ?? (path ? captionOf(controls, template.control, control.outer) : undefined);
    const label = caption('label');
    const joined = label + (text && /\S$/.test(label) ? ' ' : '') + (text ?? '');
    if (text === undefined) offer('value', joined);
    else if (!own.get('value')?.compute) derived.value = joined;
    if (control.type === 'field') offer('editstate', 'readonly');
  } else {
    offer(control.type === 'button' || control.type === 'action' ? 'value' : 'label', caption('label'));
    if (value !== undefined) derived.value = value;
    if (value !== undefined && own.has('rtf')) derived['xforms:bound'] = 'on';
    if (kind === 'repeat') offer('xforms:id', attribute(template.control, 'id'));
    if (kind === 'range')
      for (const name of ['start', 'end', 'step'] as const) offer(name, attribute(template.control, name));
    if (kind === 'select' || kind === 'select1') Object.assign(derived, { group: control.tag, 'xforms:control': kind });
    if (node && INPUTS.has(kind) && binds.holds('required', node)) derived['xforms:required'] = 'on';
    if (kind === 'textarea') offer('scrollhoriz', 'wordwrap');
  }
  if (derived.value !== undefined && (kind === 'output' || (node && INPUTS.has(kind)))) {
    const isData = node && !binds.calculation(node) && (kind !== 'output' || derived.value === value);
    derived['xforms:data'] = isData ? 'stored' : 'calculated';
  }
  const mediatype = attribute(template.control, 'mediatype');
  if (kind === template.kind && /html|rtf/.test(mediatype ?? '')) offer('texttype', mediatype);
  if (control.type === 'field' && (kind === 'secret' || node?.secret)) derived.editstate = 'writeonly';
  if (node?.secret) derived['xforms:secret'] = 'on';
  return derived;
}

/** The text to store in the data when an item takes this value. Undefined if the item stores nothing. */
export function storedValue(controls: Controls, control: Control, value: string): string | undefined {
  const { node, choice, parent, kind } = control;
  if (!node) return undefined;
  const isOn = /^\s*on\s*$/i.test(value);
  if (choice && parent && isSwitch(control)) {
    const others = chosenValues(parent).filter((each) => each !== choice.value);
    if (parent.kind === 'select') return [...others, ...(isOn ? [choice.value] : [])].join(' ');
    return isOn ? choice.value : others.join('');
  }
  if (!INPUTS.has(kind)) return undefined;
  if (isSwitch(control)) {
    // Use the same pair of words as the data does.
    const words = [
      ['off', 'on'],
      ['0', '1'],
      ['no', 'yes'],
    ].find((pair) => pair.includes(node.text)) ?? ['false', 'true'];
    return words[Number(isOn)];
  }
  if (control.type === 'combobox')
    return choicesOf(controls, control).find(({ label }) => label === value)?.value ?? value;
  const { utcOffset } = controls.models.settings.clock;
  const format = formatOf(control.template.options.get('format'), utcOffset);
  // Store plain numbers and ISO dates: XPath cannot calculate with `$1,200.50`, and another item bound to this node may
  // read `05/03/24` in a different order.
  const date = value === node.text ? undefined : format?.meaningOf(value, value)?.date;
  const iso = dataText(date, value);
  if (!date || !iso) return (/^-?\d*\.?\d*$/.test(value) ? undefined : format?.readNumber(value)) ?? value;
  const stored = date.hour === undefined ? iso : dateTime(timeOf(iso) - utcOffset * 60_000, utcOffset);
  return sameParts(format?.meaningOf(stored, stored)?.date, date) ? stored : value;
}

const CHOICES_SHOWN = 12;

/** Turns the choices that data names, by value, label or tag, into the value of a `select` or `select1`. */
export function chosenBy(controls: Controls, control: Control, given: Setting): string {
  const choices = choicesOf(controls, control);
  const name = `${control.template.item.page}.${control.tag}`;
  const fold = (text: string): string => text.replace(/\s+/g, ' ').trim().toLowerCase();
  const find = (text: string) =>
    choices.find(({ value }) => value === text) ??
    choices.find(({ label }) => label === text) ??
    choices.find(({ value, label }, at) => [value, label, `${control.tag}/${at + 1}`].map(fold).includes(fold(text)));
  const isOpen = control.type === 'combobox' || attribute(control.template.control, 'selection') === 'open';
  const split = (text: string) => (control.kind === 'select' && !find(text) ? text.split(/\s+/) : text);
  const texts = listOf(given).flatMap(split).filter(Boolean);
  if (control.kind === 'select1' && texts.length > 1) throw fatal('bad-value', `${name} takes one value, not a list`);
  const values = texts.map((text) => {
    const value = find(text)?.value ?? (isOpen ? text : undefined);
    if (value !== undefined) return value;
    const words = choices.map((choice) => choice.value);
    const list = words.slice(0, CHOICES_SHOWN).map((word) => quote(word, 30));
    const all =
      list.length === 0 ? 'it has none' : `choose from ${list.join(', ')}${words[CHOICES_SHOWN] ? ', …' : ''}`;
    throw fatal('bad-value', `${quote(text)} is not a choice of ${name}`, { hint: didYouMean(text, words) ?? all });
  });
  return values.join(' ');
}
