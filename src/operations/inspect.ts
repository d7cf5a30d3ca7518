import type { Message } from '../base/messages.js';
import { inputsOf } from '../captions/index.js';
import type { Box } from '../document.js';
import type { Fillable } from '../fill/index.js';
import { publicValue } from '../form/options.js';
import { printedPages } from '../layout/index.js';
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
    const { read, form, items, document } = await Pipeline.inspect(input, options, report);
    const printed = new Set(printedPages(form, undefined).map(({ page }) => page));
    const pages = form.pages.map((page) => ({
      tag: page.tag,
      printed: printed.has(page),
      items: page.items.map((item) => {
        const { box = null, text = '', visible = false } = items.get(item) ?? {};
        return { tag: item.tag, type: item.type, box, value: publicValue(item), text, visible };
      }),
    }));
    const fillable = inputsOf(form, document, signedOptions(read));
    return { language: form.language, version: form.version, pages, fillable };
  });
}
