import { quote } from '../../base/messages.js';
import { type Color, parseColor } from '../../form/colors.js';
import type { Item, Option } from '../../form/model.js';
import type { PRINTED_OPTIONS, PrintedOption } from '../../form/option-table.js';
import { givenOption, textOf } from '../../form/options.js';
import { referenceTo } from '../../form/references.js';
import type { Note } from '../notes.js';

/** The largest size or position, which keeps all later arithmetic exact. */
const LARGEST = 100_000_000;

export function parsePixels(text: string): number | undefined {
  const number = /^\s*[+-]?(\d+\.?\d*|\.\d+)\s*$/.test(text) ? Math.round(Number(text)) : Number.NaN;
  return Math.abs(number) <= LARGEST ? number + 0 : undefined;
}

type PartOf<Name extends 'borderinfo' | 'gradient'> = keyof (typeof PRINTED_OPTIONS)[Name]['parts'] & string;

/** Reads an item's options as numbers, colours and keywords. A bad setting gets a note, and counts as absent. */
export class OptionReader<Name extends string = PrintedOption> {
  constructor(
    readonly item: Item,
    readonly notes: Note[] = [],
  ) {}

  /** The first of these options that the item sets. */
  given(...names: Name[]): Option | undefined {
    for (const name of names) {
      const option = givenOption(this.item, name);
      if (option) return option;
    }
    return undefined;
  }

  /** A reader whose options are the named parts of one option, such as `borderinfo.color`. */
  parts<Whole extends Name & ('borderinfo' | 'gradient')>(name: Whole): OptionReader<PartOf<Whole>> | undefined {
    const parts = this.given(name)?.elements;
    if (!parts) return undefined;
    const options = new Map(parts.map((part) => [part.name, { ...part, name: `${name}.${part.name}` }]));
    return new OptionReader({ ...this.item, options }, this.notes);
  }

  count(name: Name, least = 0): number | undefined {
    const option = this.given(name);
    const number = option && parsePixels(textOf(option));
    if (option && (number === undefined || number < least)) return this.reject(option, `a number from ${least} up`);
    return number;
  }

  color(...names: Name[]): Color | 'transparent' | undefined {
    const option = this.given(...names);
    return option && (parseColor(textOf(option)) ?? this.reject(option, 'a colour'));
  }

  /** A colour for text or a border, which cannot be transparent. */
  ink(...names: Name[]): Color | undefined {
    const color = this.color(...names);
    return color === 'transparent' ? undefined : color;
  }

  keyword<K extends string>(name: Name, keywords: readonly K[]): K | undefined {
    const option = this.given(name);
    const word = textOf(option).trim().toLowerCase();
    return option && (keywords.find((known) => known === word) ?? this.reject(option, keywords.join(' or ')));
  }

  reject(option: Option, expected: string): undefined {
    const text = `.${option.name}: ${quote(textOf(option))} is not ${expected}; the default is used`;
    this.note('warning', 'bad-setting', text, option);
    return undefined;
  }

  note(severity: Note['severity'], code: string, text: string, at: Note['at'] = this.item, hint?: string): void {
    this.notes.push({ severity, code, message: `${referenceTo(this.item)}${text}`, at, hint });
  }
}
