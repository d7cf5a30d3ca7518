import { oncePer } from '../base/memoize.js';
import { quote } from '../base/messages.js';
import type { Picture } from '../document.js';
import type { Form, Item, Option, Page } from '../form/model.js';
import { optionText } from '../form/options.js';
import { resolveNear } from '../form/references.js';
import type { OptionReader } from './items/option-reader.js';
import type { Note } from './notes.js';
import { type Backdrop, pictureGroup, sheetBoxOf } from './sheets/picture-page.js';

const IMAGE_OPTIONS = ['signatureimage', 'image'] as const;

/** `use` is the page's tag for a page's background picture, and empty for an item's image. */
type Decode = (data: Item, use: string) => Promise<Picture | string>;

/** Decodes the images that items show. Decoding is asynchronous and layout is not, so `load` comes first. */
export class Images {
  /** A cache, by `mimedata` option, of the decoded picture or the reason why decoding failed. */
  readonly #loaded = oncePer((_: Option): { decoded?: Picture | string } => ({}));
  readonly #backdrop = oncePer(loadBackdrop);

  constructor(readonly decode: Decode) {}

  /** The background of a picture page; undefined for any other page. */
  backdropOf(page: Page, dpi: number): Promise<Backdrop> | undefined {
    return page.picture && this.#backdrop(page.picture.data, page, dpi, this.decode);
  }

  async load(form: Form, items: Iterable<Item>): Promise<void> {
    const sameData = new Map<string, Picture | string>();
    for (const item of items) {
      for (const name of IMAGE_OPTIONS) {
        const data = item.options.has(name) ? dataItemOf(form, item, name) : undefined;
        const mimedata = data?.options.get('mimedata');
        if (!data || !mimedata || this.#loaded(mimedata).decoded !== undefined || mimedata.literal.trim() === '')
          continue;
        const decoded = sameData.get(mimedata.literal) ?? (await this.decode(data, ''));
        sameData.set(mimedata.literal, decoded);
        this.#loaded(mimedata).decoded = decoded;
      }
    }
  }

  pictureOf(form: Form, reader: OptionReader, isSigned: boolean): Picture | undefined {
    for (const name of isSigned ? IMAGE_OPTIONS : (['image'] as const)) {
      const option = reader.given(name);
      if (!option) continue;
      const data = dataItemOf(form, reader.item, name);
      const mimedata = data?.options.get('mimedata');
      const decoded = mimedata && this.#loaded(mimedata).decoded;
      // A button's data item is often made only when someone signs or encloses a file.
      const fault = faultOf(
        decoded ?? (data || reader.item.type === 'button' ? undefined : 'there is no such data item'),
      );
      if (fault) reader.note('warning', fault[0], `: the image ${quote(option.literal)} ${fault[1]}`, option);
      if (typeof decoded === 'object') return decoded;
    }
    return undefined;
  }
}

async function loadBackdrop(data: Item, page: Page, dpi: number, decode: Decode): Promise<Backdrop> {
  const decoded = await decode(data, page.tag);
  const picture = typeof decoded === 'string' ? undefined : decoded;
  const box = sheetBoxOf(page, picture, dpi);
  const [code, fault] = faultOf(decoded) ?? [];
  const notes: Note[] = code
    ? [{ severity: 'warning', code, message: `the picture of ${page.tag} ${fault}`, at: data }]
    : [];
  return { box, group: picture && pictureGroup(page, picture, box), notes };
}

/** The code and text of the warning for a picture that is not printed completely. */
function faultOf(decoded: Picture | string | undefined): [code: string, words: string] | undefined {
  if (typeof decoded === 'string') return ['bad-image', `is left out: ${decoded}`];
  if (!decoded?.pages) return undefined;
  const rest = decoded.pages === 2 ? 'the second page is' : `pages 2 to ${decoded.pages} are`;
  return ['image-page-left-out', `has ${decoded.pages} pages: ${rest} not printed`];
}

function dataItemOf(form: Form, item: Item, name: string): Item | undefined {
  return resolveNear(form, item, optionText(item, name).trim());
}
