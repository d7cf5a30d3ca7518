/** The options through which computes read an item's XForms state: `xformsenabled`, `xformsvalid` and the like. */
import type { Form } from '../../form/model.js';
import { DECIMAL } from '../numbers.js';
import type { Control, Controls } from './controls.js';
import { type DerivedOptions, isRelevant, onOff } from './derived-options.js';
import { timeOf } from './functions.js';

const TYPES: readonly (readonly [RegExp, (text: string) => boolean])[] = [
  [/^boolean$/, (text) => /^(true|false|1|0)$/.test(text)],
  [/^decimal$/, (text) => DECIMAL.test(text)],
  [/^(double|float)$/, (text) => DECIMAL.test(text.replace(/e[+-]?\d+$/i, '')) || /^(-?INF|NaN)$/.test(text)],
  [/^(integer|int|long|short|byte)$/, (text) => /^[+-]?\d+$/.test(text)],
  [/^(nonNegativeInteger|unsigned\w+)$/, (text) => /^\+?\d+$/.test(text)],
  [/^positiveInteger$/, (text) => /^\+?0*[1-9]\d*$/.test(text)],
  [/^negativeInteger$/, (text) => /^-0*[1-9]\d*$/.test(text)],
  [/^nonPositiveInteger$/, (text) => /^(-\d+|\+?0+)$/.test(text)],
  [/^date$/, (text) => !text.includes('T') && !Number.isNaN(timeOf(text))],
  [/^dateTime$/, (text) => !Number.isNaN(timeOf(text, true))],
];

/** Any text fits a type that is not known. */
export function fitsType(text: string, type: string): boolean {
  return TYPES.find(([names]) => names.test(type))?.[1](text) ?? true;
}

/**
 * Whether the form may read these options. It searches the source text, since a compute can build a reference from
 * strings.
 */
export function readsStates({ sources }: Form): boolean {
  return sources.some(({ text }) => /xforms(enabled|valid|required|readonly)/.test(text));
}

export function statesOf(controls: Controls, control: Control): DerivedOptions {
  if (!control.isBound) return {};
  const { binds } = controls;
  const { node } = control;
  const isRequired = !!node && binds.holds('required', node) === true;
  const text = node?.read().trim() ?? '';
  const type = (node && binds.rule('type', node)?.text) ?? '';
  // XML Schema's types reject an empty value, while XForms' own types accept one.
  const isTyped = text !== '' || /^xsd?:/.test(type);
  const isValid =
    !(isRequired && text === '') &&
    (!isTyped || fitsType(text, type.replace(/^.*:/, ''))) &&
    (!node || binds.holds('constraint', node) !== false);
  return {
    xformsenabled: onOff(isRelevant(controls, control)),
    xformsreadonly: onOff(binds.isReadOnly(node ?? null)),
    xformsrequired: onOff(isRequired),
    xformsvalid: onOff(isValid),
  };
}
