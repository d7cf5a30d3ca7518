import type { DateParts } from '../date-parts.js';
import type { CalendarDate } from '../dates.js';
import type { Num } from '../numbers.js';

/** A value as it is shown. */
export interface Presented {
  /** The formatted value or, when there is a problem, the value as it was entered. */
  readonly text: string;
  /** Why the value fails, worded to follow its name: "is not a whole number". It never quotes the value. */
  readonly problem?: string;
}

/** What a formatted text stands for. */
export interface Meaning {
  /** `1200.50` for `$1,200.50`. */
  readonly number?: string | undefined;
  /** The date or time, with its century even where the text has none. */
  readonly date?: DateParts | undefined;
}

/** A text with its meaning. */
export interface Formatted extends Meaning {
  readonly literal: string;
}

/** A compiled `format` option. */
export interface ValueFormat {
  readonly mandatory: boolean;
  /** Whether its values are numbers, dates or times. */
  readonly isTyped: boolean;
  /** The most characters that a value may have once it is formatted. */
  readonly maxLength: number | undefined;
  /** The form's own error message for an invalid value. */
  readonly message: string | undefined;
  /** What is wrong with the option itself, such as an unknown flag. The rest of it still applies. */
  readonly faults: readonly string[];
  /** Those of the faults that can change how a value is shown. */
  readonly faultsInPrint: readonly string[];
  /** The paths of its settings that nothing reads, such as `format.constraints.yearwindow`. */
  readonly unread: readonly string[];
  /**
   * Formats and validates a value. A blank one always passes, even when it is mandatory. With `computed`, the point in
   * `1.234` is decimal even if the format uses points to separate thousands.
   */
  present(value: string, computed?: boolean): Presented;
  /** `$1,200.50` as `1200.50`. Undefined unless the data type is a number and the value reads as one. */
  readNumber(value: string, computed?: boolean): string | undefined;
  /** Undefined unless the data type is a date and the value reads as one. */
  readDate(value: string): CalendarDate | undefined;
  /**
   * The number or date of `value`, whose formatted text is `shown`. A number is rounded as shown, so that printed sums
   * add up.
   */
  meaningOf(value: string, shown: string): Meaning | undefined;
  /** A text that this format reads as the number or date of `given`. Undefined if that is not of the format's type. */
  spell(given: Formatted, computed: boolean): string | undefined;
  /** The same format in another time zone, where that matters to it. */
  readonly inZone: ((utcOffset: number) => ValueFormat) | undefined;
  /** The most work that presenting this value takes, in the steps that functions spend. */
  stepsFor(value: string): number;
}

/** A value that is valid for its data type. */
export interface Typed {
  readonly text: string;
  /** The key that range checks compare. It may be a dummy if the format has no range. */
  readonly rank: Num | number | string;
}

/** A data type with its format flags applied. */
export interface DataType {
  /** The formatted value, or the problem. */
  read(value: string, computed: boolean): Typed | string;
  readNumber?(value: string, computed: boolean): string | undefined;
  readDate?(value: string): CalendarDate | undefined;
  readParts?(value: string): DateParts | undefined;
  /** A text that is read as these parts: `literal` itself, if it is. */
  spellParts?(parts: DateParts, literal: string): string | undefined;
  spellNumber?(number: string, computed: boolean): string | undefined;
}
