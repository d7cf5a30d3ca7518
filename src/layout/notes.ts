import type { Details, Report } from '../base/messages.js';

/** A message about one item. It is cached with the item's layout, so every record that reuses that reports it too. */
export interface Note extends Details {
  readonly severity: 'warning' | 'error';
  readonly code: string;
  readonly message: string;
}

/** Codes for faults in a table's template. They recur in every row, and are reported once. */
const TEMPLATE_FAULTS: ReadonlySet<string> = new Set(['bad-location', 'bad-setting', 'unsupported-option']);

export const isAboutRecognition = ({ code }: { code: string }): boolean => code.startsWith('ocr-');

export function reportNotes(notes: readonly Note[], report: Report): void {
  const seen = new Set<string>();
  for (const note of notes) {
    if (TEMPLATE_FAULTS.has(note.code)) {
      const inAnyRow = note.message.replace(/\/\d+\//g, '//');
      if (seen.has(inAnyRow)) continue;
      seen.add(inAnyRow);
    }
    report.add(note.severity, note.code, note.message, note);
  }
}
