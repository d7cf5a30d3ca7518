/** Compares a form with its empty template, since a filled form alone does not show which values are defaults. */

import { FormError, fatal, Report } from '../base/messages.js';
import { evaluate } from '../evaluate/index.js';
import { isExternalType } from '../form/item-types.js';
import type { Form, Item, SettledForm } from '../form/model.js';
import { elementOf, optionText, shownValue, textOf } from '../form/options.js';
import { allItems, referenceTo } from '../form/references.js';
import type { Host } from '../platform/host.js';
import { type FormInput, read } from '../read/index.js';

export interface BlankOptions {
  /** Empty templates, or folders of them. A value that equals its template's is not taken for an entry. */
  blank?: FormInput | readonly FormInput[] | undefined;
}

/** One entry of the option `blank`: a form, or a folder with the forms that were found in it. */
export type BlankFiles = { readonly form: FormInput } | { readonly folder: string; readonly paths: readonly string[] };

/** Whether the item `PAGE.ITEM`, or the XForms data at a path, has this value in the empty form too. */
export type IsTemplateValue = (ref: string, value: string) => boolean;

/** What identifies a form, regardless of its file name and its values. */
interface Identity {
  readonly title: string;
  /** Each item with its type, and each label with its wording. */
  readonly parts: ReadonlySet<string>;
}

interface BlankForm extends Identity {
  readonly input: FormInput;
  values?: ReadonlyMap<string, readonly string[]>;
}

/**
 * The share of a template's parts that a form must have. A filled form loses few parts, but may gain many, such as
 * rows.
 */
const LEAST_OF_TEMPLATE = 0.9;
/** The share of all their parts that the two must have in common. */
const LEAST_SHARED = 0.3;

/** The templates of one run. */
export class Blanks {
  readonly #templates: BlankForm[] = [];
  readonly #unreadable: string[] = [];
  readonly #read: (input: FormInput) => Form;
  readonly #host: Host;

  /** Undefined when there are none. `foundBlanks` is the option `blank` after `withBlanksFound` of find/ has searched its folders. */
  static of(
    { foundBlanks = [], includeDirs = [] }: { foundBlanks?: readonly BlankFiles[]; includeDirs?: readonly string[] },
    host: Host,
  ): Blanks | undefined {
    return foundBlanks.length > 0 ? new Blanks(foundBlanks, includeDirs, host) : undefined;
  }

  private constructor(found: readonly BlankFiles[], includeDirs: readonly string[], host: Host) {
    this.#host = host;
    this.#read = (input) => read(input, includeDirs, host, new Report());
    for (const files of found) {
      if ('folder' in files) this.#addFolder(files.folder, files.paths);
      else this.#add(files.form);
    }
  }

  /** Undefined, with a warning, when the form has no template here. */
  match(form: Form, report: Report): IsTemplateValue | undefined {
    const identity = identityOf(form);
    const scores = this.#templates.map((template) => similarity(template, identity));
    const best = Math.max(0, ...scores);
    if (best === 0) {
      report.warning('no-blank', 'no blank form is a template of this one, so its defaults count as entries', {
        hint: this.#unreadable.length > 0 ? `these could not be read: ${this.#unreadable.join(', ')}` : undefined,
      });
      return undefined;
    }
    // A filled copy among the templates matches as well as the empty one, so a default must be in all that match.
    const fitting = this.#templates.filter((_, at) => scores[at] === best);
    return (ref, value) => fitting.every((template) => this.#valuesOf(template).get(ref)?.includes(value.trim()));
  }

  #add(input: FormInput): void {
    this.#templates.push({ input, ...identityOf(this.#read(input)) });
  }

  #addFolder(folder: string, files: readonly string[]): void {
    const before = this.#templates.length;
    for (const file of files) {
      try {
        this.#add(file);
      } catch (error) {
        if (!(error instanceof FormError)) throw error;
        this.#unreadable.push(file);
      }
    }
    if (this.#templates.length > before) return;
    throw fatal('no-forms', `there is no blank form that can be read beneath ${folder}`, {
      hint: 'ZIP files and hidden folders are not opened',
    });
  }

  /** Values both as stored and as evaluated, since computes may set defaults. They are read on first use. */
  #valuesOf(template: BlankForm): ReadonlyMap<string, readonly string[]> {
    if (template.values) return template.values;
    const stored = this.#read(template.input);
    const values = new Map<string, string[]>();
    const settled = this.#settled(stored);
    const add = (ref: string, ...texts: string[]) =>
      values.set(ref, [...(values.get(ref) ?? []), ...texts.map((text) => text.trim())]);
    for (const { path, text } of settled?.instances?.texts() ?? []) add(path, text);
    for (const form of [stored, settled ?? stored]) {
      for (const item of allItems(form)) add(referenceTo(item), optionText(item, 'value'), shownValue(item));
    }
    template.values = values;
    return values;
  }

  #settled(form: Form): SettledForm | undefined {
    try {
      return evaluate(form, new Report(), { host: this.#host });
    } catch (error) {
      if (error instanceof FormError) return undefined;
      throw error;
    }
  }
}

function identityOf(form: Form): Identity {
  const wordingOf = (item: Item): string => {
    const wording = item.options.get(item.type === 'label' ? 'value' : 'label');
    return wording?.compute ? '' : textOf(wording);
  };
  const parts = form.pages
    .flatMap(({ items }) => items.filter(({ type }) => isExternalType(type)))
    .map((item) => `${referenceTo(item)} ${item.type} ${wordingOf(item).replace(/\s+/g, '')}`);
  const title = elementOf(form.global.options.get('formid'), 'title');
  return { title: title?.compute ? '' : textOf(title).trim(), parts: new Set(parts) };
}

/** The share of their parts that the two have in common; 0 when the form was not made from the template. */
function similarity(template: Identity, form: Identity): number {
  if (template.title && form.title && template.title !== form.title) return 0;
  let shared = 0;
  for (const part of template.parts) if (form.parts.has(part)) shared++;
  const share = shared / (template.parts.size + form.parts.size - shared);
  return shared >= LEAST_OF_TEMPLATE * template.parts.size && share >= LEAST_SHARED ? share : 0;
}
