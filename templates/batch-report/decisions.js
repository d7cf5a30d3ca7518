// Marks records as looked at, and saves those marks as the CSV file that `batch --accept` reads.
import { button, data, element, number, recordAt } from './data.js';

const bar = document.getElementById('decisions');
/** By digest, reasons and reason, so that identical sources share a mark, as they will share a decision. */
const looks = new Map();
/** For each control on the page, the function that brings it up to date. */
const updates = [];
let isUnsaved = false;

const keyOf = (place, reason) => {
  const [, , , digest, , , reasons] = data().records[place];
  return `${digest} ${reasons} ${reason}`;
};
const reasonsOf = (place) => recordAt(place).reasons.split('; ');

/** Does nothing but ask for a name, if none is given yet. */
function mark(pairs, note = '') {
  const name = bar.querySelector('input');
  name.value = name.value.trim();
  if (!name.reportValidity()) return update();
  const at = new Date().toISOString().replace(/\.\d+/, '');
  for (const [place, reason] of pairs) {
    if (!looks.has(keyOf(place, reason))) looks.set(keyOf(place, reason), { by: name.value, at, note });
  }
  changed();
}

function unmark(pairs) {
  for (const [place, reason] of pairs) looks.delete(keyOf(place, reason));
  changed();
}

function changed() {
  isUnsaved = true;
  update();
}

function update() {
  const open = new Set();
  const all = new Set();
  const show = (badge, { open, all }) => {
    if (badge) badge.textContent = open < all ? `${number(open)} still open` : '';
  };
  for (const group of document.querySelectorAll('section.review .group')) {
    const inGroup = { open: 0, all: 0 };
    for (const list of group.querySelectorAll('.list')) {
      const { reason, rows } = data().lists[list.dataset.list];
      const unmarked = rows.filter(([place]) => looks.size === 0 || !looks.has(keyOf(place, reason)));
      for (const [place] of rows) all.add(place);
      for (const [place] of unmarked) open.add(place);
      list.dataset.open = unmarked.length;
      show(list.parentElement.querySelector(':scope > summary .open'), { open: unmarked.length, all: rows.length });
      inGroup.open += unmarked.length;
      inGroup.all += rows.length;
    }
    show(group.querySelector('h3 .open'), inGroup);
  }
  for (const badge of document.querySelectorAll('.review :is(h2, a) > .open'))
    show(badge, { open: open.size, all: all.size });
  const counts = `${number(all.size - open.size)} of ${number(all.size)} looked at`;
  bar.querySelector('[role=status]').textContent = isUnsaved ? `${counts}; not saved yet` : counts;
  for (const each of updates) each();
}

const noteInput = (ariaLabel) => element('input', { className: 'note', placeholder: 'Note', ariaLabel });

export function addRowControls(item, list) {
  const { reason, rows } = data().lists[list];
  if (!reason) return;
  const [place] = rows[item.dataset.row];
  const { name } = recordAt(place);
  const key = keyOf(place, reason);
  const box = element('input', { type: 'checkbox', ariaLabel: `Looked at: ${name}` });
  const words = element('span', {});
  const note = noteInput(`Note on ${name}`);
  const printedNote = element('span', { className: 'printed' });
  const others = reasonsOf(place).filter((each) => each !== reason);
  const also = element('span', { className: 'faint' });
  const everyReason = [reason, ...others].map((each) => [place, each]);
  const whole = button('Mark the whole record', () => mark(everyReason, note.value));
  box.onchange = () => (box.checked ? mark([[place, reason]], note.value) : unmark([[place, reason]]));
  note.oninput = () => {
    if (!looks.has(key)) return;
    looks.get(key).note = note.value;
    isUnsaved = true;
  };
  note.onchange = () => update();
  const controls = element('div', { className: 'decision' }, element('label', {}, box, words), note, printedNote);
  if (others.length > 0) controls.append(also, whole);
  item.querySelector('.looked')?.remove();
  (item.querySelector('.about') ?? item).append(controls);
  const refresh = () => {
    const look = looks.get(key);
    const open = others.filter((each) => !looks.has(keyOf(place, each)));
    box.checked = look !== undefined;
    controls.classList.toggle('looked', box.checked);
    words.textContent = look
      ? `Looked at by ${[look.by, look.at.replace(/T.*/, '')].filter(Boolean).join(', ')}`
      : 'Looked at';
    // An input drops line breaks, so its value is copied to the mark only when someone types.
    if (look) note.value = look.note.replaceAll('\n', ' ');
    printedNote.textContent = look?.note ?? '';
    also.textContent = open.length > 0 ? `Also open: ${open.join('; ')}` : '';
    whole.hidden = open.length === 0;
  };
  updates.push(refresh);
  refresh();
}

function addListControls(list) {
  const { reason, rows } = data().lists[list.dataset.list];
  if (rows.length < 2) return;
  const pairs = () => rows.map(([place]) => [place, reason]);
  const note = noteInput('Note on all of these');
  const all = button('', () => (list.dataset.open === '0' ? unmark(pairs()) : mark(pairs(), note.value)));
  list.prepend(element('div', { className: 'decision all' }, all, note));
  updates.push(() => {
    note.hidden = list.dataset.open === '0';
    all.textContent = note.hidden
      ? `Unmark all ${number(rows.length)}`
      : `Mark all ${number(rows.length)} as looked at`;
  });
}

/** A spreadsheet would run what starts like a formula, and turn `007` or `1/2` into a number. `--accept` undoes both guards. */
function csvCell(text) {
  const isLikeNumber = /^\d[\d/.e-]{1,30}$/i.test(text);
  const guarded = isLikeNumber ? `="${text}"` : text.replace(/^(?='*\s*[-=+@＝＋－＠]|'*[\t\r])/, "'");
  return `"${guarded.replaceAll('"', '""')}"`;
}

function save() {
  const { columns, lists } = data();
  const lines = [columns];
  for (const { reason, rows } of lists.filter(({ reason }) => reason)) {
    for (const [place] of rows) {
      const look = looks.get(keyOf(place, reason));
      if (!look) continue;
      const { name, kind, digest, reasons } = recordAt(place);
      const cells = { source: name, kind, reason, ...look, sha256: digest, 'all reasons': reasons };
      lines.push(columns.map((column) => cells[column]));
    }
  }
  const text = `\ufeff${lines.map((cells) => `${cells.map(csvCell).join(',')}\r\n`).join('')}`;
  const href = URL.createObjectURL(new Blob([text], { type: 'text/csv' }));
  element('a', { href, download: 'decisions.csv' }).click();
  isUnsaved = false;
  update();
}

function startDecisions() {
  for (const [place, reason, look] of data().looks) looks.set(keyOf(place, reason), look);
  for (const list of document.querySelectorAll('section.review .list')) {
    addListControls(list);
    for (const item of list.querySelectorAll('[data-row]')) addRowControls(item, list.dataset.list);
  }
  bar.querySelector('button').onclick = save;
  bar.hidden = false;
  update();
  addEventListener('beforeunload', (event) => isUnsaved && event.preventDefault());
}

if (bar) setTimeout(startDecisions);
