/**
 * What reading keeps from one file to the next. Saved instances of a form share nearly all of their text, so the parts
 * that were parsed before are copied to their new places, and only the rest is parsed. Nothing here decides what a text
 * means: with or without it, `read` gives an equal `Form` and the same messages.
 */

import { Regulars } from '../../base/regulars.js';
import { familyOf, ROOM_FOR_FAMILIES, weightOf } from '../../form/family.js';
import type { Form } from '../../form/model.js';
import { KnownDefinitions } from './known-definitions.js';
import { KnownElements } from './known-elements.js';
import type { Lesson } from './known-texts.js';

/** Hand the same one to each `read` of many files, under the same limits. */
export class ReadingMemory {
  readonly xfdl = new KnownElements();
  readonly ufdl = new KnownDefinitions();
  readonly #families = new Regulars<Lesson[]>(ROOM_FOR_FAMILIES, (lessons) => {
    for (const forget of lessons) forget();
  });

  /** Learns from the second instance of each form. */
  note(form: Form): void {
    this.#families.visit(familyOf(form), weightOf(form), () =>
      form.language === 'xfdl' ? this.xfdl.learn(form.global.source) : this.ufdl.learn(form),
    );
  }
}
