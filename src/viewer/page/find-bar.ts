import type { OpenedForm } from '../protocol.js';
import { byId } from './dom.js';
import { MOST_MATCHES, search } from './search.js';
import type { Sheets } from './sheets.js';

export class FindBar {
  readonly #query = byId<HTMLInputElement>('query');
  #form: OpenedForm | undefined;
  /** For each match, its marks. */
  #matches: HTMLElement[][] = [];
  #current = 0;

  constructor(readonly sheets: Sheets) {
    this.#query.oninput = () => this.#find();
    this.#query.onkeydown = ({ key, shiftKey }) => {
      if (key === 'Enter') this.#move(shiftKey ? -1 : 1);
    };
    byId('previous').onclick = () => this.#move(-1);
    byId('next').onclick = () => this.#move(1);
  }

  show(form: OpenedForm | undefined): void {
    if (form === this.#form) return;
    this.#form = form;
    this.#query.value = '';
    this.#find();
  }

  #find(): void {
    this.sheets.unmark('match');
    this.#matches = search(this.#form?.sheets ?? [], this.#query.value).map(({ sheet, areas }) =>
      areas.map((area) => this.sheets.mark('match', sheet, area)),
    );
    this.#current = 0;
    this.#move(0);
  }

  #move(by: number): void {
    const { length } = this.#matches;
    for (const mark of this.#matches[this.#current] ?? []) mark.classList.remove('current');
    this.#current = length && (this.#current + by + length) % length;
    const marks = this.#matches[this.#current] ?? [];
    for (const mark of marks) mark.classList.add('current');
    // Only the pane scrolls, so that the box that is typed in stays in view.
    if (marks[0]) this.sheets.centre(marks[0]);
    const found = `${this.#current + 1} of ${length}${length === MOST_MATCHES ? '+' : ''}`;
    byId('matches').textContent = length > 0 ? found : this.#query.value.trim() && 'None';
    for (const id of ['previous', 'next']) byId<HTMLButtonElement>(id).disabled = length === 0;
  }
}
