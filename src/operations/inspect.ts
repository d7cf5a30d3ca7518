import { type Message, Report } from '../base/messages.js';
import { inputsOf } from '../captions/index.js';
import type { Box } from '../document.js';
import type { Fillable } from '../fill/index.js';
import { typeNameOf } from '../form/item-types.js';
import { publicValue } from '../form/options.js';
import { isAboutRecognition, printedPages } from '../layout/index.js';
import type { LayoutOptions } from '../options.js';
import { Pipeline } from '../pipeline.js';
import type { FormInput } from '../read/index.js';
import { signedOptions } from '../sign/index.js';
import { call } from './call.js';

export interface InspectedItem {
  tag: string;
  type: string;
  /** The bounding box in form pixels; null for a hidden item, such as a cell. */
  box: Box | null;
  /** As evaluated, and masked when it is write-only. */
  value: string;
  /** What is shown. */
  text: string;
  /** Whether it is drawn when its page is printed. */
  visible: boolean;
}

export interface InspectResult {
  language: 'ufdl' | 'xfdl';
  version: string;
  pages: { tag: string; printed: boolean; items: InspectedItem[] }[];
  /** What data can fill in: first what is printed, in reading order. */
  fillable: Fillable[];
  messages: Message[];
}

/** Lists a form's pages and items as they are evaluated and laid out. */
export function inspect(input: FormInput, options: LayoutOptions = {}): Promise<InspectResult> {
  return call(options, async (report) => {
    const { form, items, fillable } = await inspectForm(input, options, report);
    const printed = new Set(printedPages(form, undefined).map(({ page }) => page));
    const pages = form.pages.map((page) => ({
      tag: page.tag,
      printed: printed.has(page),
      items: page.items.map((item) => {
        const { box = null, text = '', visible = false } = items.get(item) ?? {};
        return { tag: item.tag, type: typeNameOf(item), box, value: publicValue(item), text, visible };
      }),
    }));
    return { language: form.language, version: form.version, pages, fillable };
  });
}

/** Runs the stages up to layout, treating every page as printed, and lists the inputs. */
export async function inspectForm(input: FormInput, options: LayoutOptions, report: Report) {
  const pipeline = new Pipeline(input, options, report, {
    evaluate: { printedPages: (form) => form.positions.keys() },
  });
  const form = pipeline.settle(report);
  const items = await pipeline.layout.items(form, report);
  const ofLayout = new Report();
  const document = await pipeline.layout.document(form, ofLayout);
  for (const message of ofLayout.messages.filter(isAboutRecognition)) report.include(message);
  return { form, items, fillable: inputsOf(form, document, signedOptions(pipeline.form)) };
}
