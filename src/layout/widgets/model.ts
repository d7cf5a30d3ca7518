import type { Document, Group } from '../../document.js';
import type { InputLook } from '../index.js';

/** A choice of a list or a combo box. `value` is what the field stores for it, and is also accepted by `--data`. */
export interface FieldOption {
  readonly value: string;
  readonly text: string;
}

/** A field of a PDF (ISO 32000-1, 12.7). */
export interface Field {
  /** `PAGE.ITEM`, or for radios `PAGE.GROUP`. */
  readonly name: string;
  readonly kind: 'text' | 'check' | 'radio' | 'list' | 'popup' | 'combobox';
  readonly tooltip: string;
  /** Its text, the values of its selected options, or the state of the widget that is on. Empty if it has no value. */
  readonly values: readonly string[];
  readonly isRequired: boolean;
  readonly isMultiline?: boolean;
  readonly takesSeveral?: boolean;
  readonly maxLength?: number | undefined;
  readonly options?: readonly FieldOption[];
}

/** One visible instance of a field. The radio buttons of a group are widgets of one field. */
export interface Widget {
  readonly field: Field;
  readonly look: InputLook;
  /** For a check or a radio: what its field holds while it is on. */
  readonly state?: string;
}

export interface FillableDocument extends Document {
  /** Set if any group has a widget, so that the PDF writer need not search an ordinary document. */
  readonly hasWidgets?: true;
}

export interface WidgetGroup extends Group {
  readonly widget?: Widget;
}
