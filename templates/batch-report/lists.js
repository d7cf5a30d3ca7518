// Shows the rows that are only data, and unfolds everything for printing.
import { button, data, element, nameOf, number, paragraph, recordAt } from './data.js';
import { addRowControls } from './decisions.js';

const STEP = 200;
/** About a hundred sheets of paper. A list that would go past it keeps its first rows, and says how many more it has. */
const MOST_ROWS_IN_PRINT = 2000;

/** The element of a row, which is made if the list does not show it yet. */
export const showRow = (index, row) => {
  const list = document.querySelector(`[data-list="${index}"]`);
  const shown = list.querySelector(`[data-row="${row}"]`);
  if (shown) return shown;
  const { lists, texts } = data();
  const [place, text, more] = lists[index].rows[row];
  const record = recordAt(place);
  const [summary, ...folded] = texts[more].split('\n');
  const item = element(
    'li',
    { className: 'about' },
    nameOf(record),
    paragraph('facts faint', record.facts),
    paragraph('text', texts[text]),
    summary &&
      element(
        'details',
        { className: 'folded' },
        element('summary', {}, summary),
        paragraph('text', folded.join('\n')),
      ),
  );
  item.dataset.row = row;
  addRowControls(item, index);
  list.querySelector('.rows').append(item);
  const left = lists[index].rows.length - list.querySelectorAll('[data-row]').length;
  if (left === 0) list.querySelector('.more').remove();
  else list.querySelector('.more span').textContent = `${number(left)} more, which the manifest lists too`;
  return item;
};

export const goTo = (item) => {
  for (let at = item; at; at = at.parentElement) if (at.localName === 'details') at.open = true;
  item.tabIndex = -1;
  item.focus({ preventScroll: true });
  item.scrollIntoView({ block: 'center' });
};

for (const more of document.querySelectorAll('.more')) {
  const list = more.closest('.list');
  const showMore = () => {
    const shown = new Set([...list.querySelectorAll('[data-row]')].map((item) => Number(item.dataset.row)));
    const next = [...data().lists[list.dataset.list].rows.keys()].filter((row) => !shown.has(row));
    goTo(next.slice(0, STEP).map((row) => showRow(list.dataset.list, row))[0]);
  };
  more.prepend(button('Show more', showMore));
}

let unfolded = [];
addEventListener('beforeprint', () => {
  let room = MOST_ROWS_IN_PRINT;
  for (const [index, { rows }] of data().lists.entries()) {
    if (rows.length > room) continue;
    room -= rows.length;
    for (const row of rows.keys()) showRow(index, row);
  }
  unfolded = [...document.querySelectorAll('details:not([open])')];
  for (const each of unfolded) each.open = true;
});
addEventListener('afterprint', () => {
  for (const each of unfolded.splice(0)) each.open = false;
});
