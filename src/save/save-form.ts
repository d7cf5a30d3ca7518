import { fatal, type Report } from '../base/messages.js';
import type { Form, SettledForm } from '../form/model.js';
import type { Includes } from '../read/index.js';
import { editsToStore } from './changes.js';
import { applyEdits, type Edit, type SaveWording, type Speller } from './edits.js';
import { packingOf } from './repack.js';
import { UFDL_SPELLER, withIncludes } from './ufdl.js';
import { xfdlSpeller } from './xfdl.js';

export const FILLING: SaveWording = { code: 'cannot-save', does: 'saves', doing: 'filling', done: 'filled' };

/** The form's file with the text of its includes in it. A saved form has to open in any folder. */
export function copyIncludes({ global: { source } }: Form, includes: Includes, wording: SaveWording): Uint8Array {
  return packingOf(source.bytes as Uint8Array, source, wording).pack(withIncludes(source, includes));
}

export interface FormEditor {
  readonly speller: Speller;
  /** The edits that make the text hold the values of `settled`, which must come from the same file. */
  editsToStore(settled: SettledForm): Edit[];
  /** The file with these edits in it. */
  save(edits: readonly Edit[], report?: Report): Uint8Array;
}

/** For a form without includes. */
export function editorOf(form: Form, wording: SaveWording): FormEditor {
  const { language, version } = form;
  if (language === 'xfdl' && Number.parseFloat(version) < 6) {
    throw fatal(wording.code, `formpress prints XFDL ${version}, but ${wording.does} only XFDL 6 and later`);
  }
  const { source } = form.global;
  const packing = packingOf(source.bytes as Uint8Array, source, wording);
  const speller = language === 'ufdl' ? UFDL_SPELLER : xfdlSpeller(source, packing, wording);
  return {
    speller,
    editsToStore: (settled) => editsToStore(form, settled, speller, wording),
    save(edits, report) {
      const message = `the ${wording.done} form is written as UTF-8, since its encoding lacks a character that it needs`;
      return packing.pack(applyEdits(source, edits), () => report?.warning('encoding', message));
    },
  };
}
