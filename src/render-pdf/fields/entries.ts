/** The entries of a field's dictionary (ISO 32000-1, 12.7.3 and 12.7.4). */
import type { Field } from '../../layout/widgets/index.js';
import { asciiString, type Dictionary, name, type PdfValue, text, utf16Hex, verbatim } from '../syntax.js';

const bit = (position: number): number => 2 ** (position - 1);
const REQUIRED = bit(2);
const MULTILINE = bit(13);
const NO_TOGGLE_TO_OFF = bit(15);
const RADIO = bit(16);
const COMBO = bit(18);
const EDIT = bit(19);
const MULTI_SELECT = bit(22);

const KINDS: Readonly<Record<Field['kind'], readonly [type: string, flags: number]>> = {
  text: ['Tx', 0],
  check: ['Btn', 0],
  radio: ['Btn', RADIO + NO_TOGGLE_TO_OFF],
  list: ['Ch', 0],
  popup: ['Ch', COMBO],
  combobox: ['Ch', COMBO + EDIT],
};

/** The default value (DV) is set to the printed value, so that later edits can be detected. */
export function fieldEntries(field: Field): Dictionary {
  const { values, options, isRequired, isMultiline, takesSeveral } = field;
  const [type, flags] = KINDS[field.kind];
  const [first] = values;
  const strings = values.map(exactText);
  const value = type === 'Btn' ? stateName(first ?? 'Off') : strings.length > 1 ? strings : strings[0];
  return {
    FT: type,
    Ff: flags + (isRequired ? REQUIRED : 0) + (isMultiline ? MULTILINE : 0) + (takesSeveral ? MULTI_SELECT : 0),
    TU: text(field.tooltip),
    V: value,
    DV: value,
    MaxLen: field.maxLength,
    Opt: options?.map((each) =>
      each.value === each.text ? exactText(each.text) : [each.value, each.text].map(exactText),
    ),
    I: takesSeveral && options ? options.flatMap((each, at) => (values.includes(each.value) ? at : [])) : undefined,
  };
}

/** A name with upper-case escapes, the only kind that some libraries, such as pdf-lib, can read. */
export function stateName(state: string): string {
  return name(state).replace(/#../g, (escaped) => escaped.toUpperCase());
}

/** A PDF string for a field's value. Unlike `text`, it never truncates. */
export function exactText(value: string): PdfValue {
  return /[^ -~\n]/.test(value) ? verbatim(`<feff${utf16Hex(value)}>`) : asciiString(value);
}
