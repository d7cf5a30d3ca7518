import type { Option } from '../../form/model.js';
import type { UndoLog } from '../undo-log.js';
import { type Control, type Controls, enclosingRow } from './controls.js';
import type { DataNode } from './instance.js';

/** Keeps `Models.indexes`, the current row of each repeat, in step with the data. It is 0 for a repeat without rows. */
export class RepeatIndexes {
  readonly #controls: Controls;
  /** Only `index()` shows an index, and most forms never call it. */
  readonly #areRead: boolean;
  private checkedAt = -1;

  constructor(controls: Controls) {
    this.#controls = controls;
    this.#areRead = controls.models.markup.form.sources.some(({ text }) => /\bindex\s*\(/.test(text));
  }

  saveTo(checkpoint: UndoLog): void {
    checkpoint.saveAll(this);
  }

  /** Brings each index into range. A repeat that shows one of `inserted` moves to it. */
  update(inserted: readonly DataNode[] = []): void {
    const { tracker } = this.#controls.models;
    // Other changes leave every repeat its rows.
    if (!this.#areRead || this.checkedAt >= Math.max(tracker.reshapedAt, tracker.consultedChangedAt)) return;
    // An outer repeat comes before those within it, so its index is settled when they are looked at.
    for (const table of this.#controls.expand().flat()) {
      const repeat = table.template.control;
      if (table.kind !== 'repeat' || !repeat || !this.#isCurrent(enclosingRow(table))) continue;
      const rows = this.#controls.rowsOf(table);
      const wanted = rows.findLastIndex((row) => inserted.includes(row)) + 1 || this.#controls.models.indexOf(repeat);
      this.#move(repeat, Math.min(Math.max(wanted, 1), rows.length));
    }
    this.checkedAt = tracker.time;
  }

  /** The action `setindex`. */
  set(id: string, index: number): void {
    const repeat = this.#controls.models.markup.repeatWithId(id);
    if (!repeat || Number.isNaN(index)) return;
    this.#move(repeat, Math.round(index));
    this.update();
  }

  /** Makes the rows that hold a control current, as focusing it does. */
  focus(control: Control | undefined): void {
    const row = this.#areRead ? enclosingRow(control) : undefined;
    if (!row?.template.control) return;
    this.focus(row.parent);
    this.#move(row.template.control, row.place.position ?? 1);
  }

  #isCurrent(row: Control | undefined): boolean {
    if (!row?.template.control) return true;
    return (
      row.place.position === this.#controls.models.indexOf(row.template.control) &&
      this.#isCurrent(enclosingRow(row.parent))
    );
  }

  /** The repeats within start again, since they now show the data of another row. */
  #move(repeat: Option, index: number): void {
    if (index === this.#controls.models.indexOf(repeat)) return;
    const { indexes, tracker } = this.#controls.models;
    for (const other of indexes.keys()) if (other > repeat.start && other < repeat.end) indexes.delete(other);
    indexes.set(repeat.start, index);
    tracker.reshape();
  }
}
