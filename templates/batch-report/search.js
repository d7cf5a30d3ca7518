// Finds the records that have all the words of a query, in any of their rows.
import { button, data, element, nameOf, number, paragraph, recordAt } from './data.js';
import { goTo, showRow } from './lists.js';

const search = document.getElementById('search');
const MOST_FOUND = 100;
const PLAIN_LETTERS = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', đ: 'd', ł: 'l', ı: 'i', ς: 'σ' };

/** Without case and accents, whichever way Unicode spells them. */
function folded(text) {
  if (/^[ -~·\n]*$/.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{Mn}/gu, '')
    .replace(/[ßæœøđłıς]/g, (letter) => PLAIN_LETTERS[letter]);
}

let searched;

/** For each record: its own words, the places of the texts that it shares, and its rows. */
function indexRecords() {
  const { records, lists, texts } = data();
  const shared = texts.map(folded);
  const entries = records.map(([name, , facts, digest, kind, outcome]) => ({
    own: folded(`${name}\n${facts}`),
    digest,
    texts: [kind, outcome],
    rows: [],
  }));
  for (const [list, { title, rows }] of lists.entries()) {
    const heading = shared.push(folded(title)) - 1;
    for (const [row, [place, text, more]] of rows.entries()) {
      entries[place].texts.push(heading, text, more);
      entries[place].rows.push([list, row]);
    }
  }
  return { shared, entries };
}

function find(query) {
  searched ??= indexRecords();
  const { shared, entries } = searched;
  let found = [...entries.keys()];
  for (const word of query.split(/\s+/)) {
    const inShared = shared.map((text) => text.includes(word));
    // A short word would be the start of some hash by chance.
    const mayBeHash = word.length >= 8;
    found = found.filter((place) => {
      const { own, texts, digest } = entries[place];
      return own.includes(word) || texts.some((text) => inShared[text]) || (mayBeHash && digest.startsWith(word));
    });
  }
  return found;
}

function resultOf(place) {
  const record = recordAt(place);
  const { rows } = searched.entries[place];
  const cards = [...new Map(rows.toReversed())]
    .reverse()
    .map(([list, row]) => button(data().lists[list].title, () => goTo(showRow(list, row))));
  const facts = [record.kind, record.facts, record.digest && `SHA-256 ${record.digest.slice(0, 12)}…`];
  return element(
    'li',
    { className: 'about' },
    nameOf(record),
    paragraph('facts faint', facts.filter(Boolean).join(' · ')),
    element('p', { className: 'goes' }, ...cards),
  );
}

if (search) search.hidden = false;
search?.addEventListener('input', ({ target }) => {
  const query = folded(target.value).trim();
  const found = query ? find(query) : [];
  const words = `${number(found.length)} found${found.length > MOST_FOUND ? `; the first ${MOST_FOUND} are shown` : ''}`;
  search.querySelector('[role=status]').textContent = query && (found.length > 0 ? words : 'Nothing found');
  search.querySelector('ul').replaceChildren(...found.slice(0, MOST_FOUND).map(resultOf));
});
