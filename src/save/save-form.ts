import type { Report } from '../base/messages.js';
import type { Form, SettledForm } from '../form/model.js';
import type { Includes } from '../read/index.js';
import { editsToStore } from './changes.js';
import { applyEdits, type Edit, type EditBuilder, type SaveWording } from './edits.js';
import { packingOf } from './repack.js';
import { UFDL_EDITS, withIncludes } from './ufdl.js';
import { xfdlEdits } from './xfdl.js';

export const FILLING: SaveWording = { code: 'cannot-save', doing: 'filling', done: 'filled' };

/** The form's file with its includes inlined, so that the saved form opens from any folder. */
export function copyIncludes({ global: { source } }: Form, includes: Includes, wording: SaveWording): Uint8Array {
  return packingOf(source.bytes as Uint8Array, source, wording).pack(withIncludes(source, includes));
}

export interface FormEditor {
  readonly builder: EditBuilder;
  /** The edits that make the text hold the values of `settled`, which must come from the same file. */
  editsToStore(settled: SettledForm): Edit[];
  /** The file with these edits in it. It keeps its container, unless `format`, a MIME type, names one. */
  save(edits: readonly Edit[], report?: Report, format?: string): Uint8Array;
}

/** The form must have no includes. Inline them first with `copyIncludes`. */
export function editorOf(form: Form, wording: SaveWording): FormEditor {
  const { source } = form.global;
  const packing = packingOf(source.bytes as Uint8Array, source, wording);
  const builder = form.language === 'ufdl' ? UFDL_EDITS : xfdlEdits(form, packing, wording);
  return {
    builder,
    editsToStore: (settled) => editsToStore(form, settled, builder, wording),
    save(edits, report, format) {
      const message = `the ${wording.done} form is written as UTF-8, since its encoding lacks a character that it needs`;
      return packing.pack(applyEdits(source, edits), () => report?.warning('encoding', message), format);
    },
  };
}
