// Long lists are kept as data, which is parsed only after the page is shown.
//
//   texts:   the texts that many records share; `kind`, `outcome`, `reasons`, `text` and `more` are places in it
//   records: [name, link, facts, digest, kind, outcome, reasons]
//   lists:   { title, reason, rows: [the record's place, text, more] }
//   looks:   [the record's place, reason, { by, at, note }]
//   columns: the headings of a file of decisions
let parsed;
export const data = () => (parsed ??= JSON.parse(document.getElementById('data').textContent));

export function recordAt(place) {
  const [name, link, facts, digest, ...shared] = data().records[place];
  const [kind, outcome, reasons] = shared.map((text) => data().texts[text]);
  return { name, link, facts, digest, kind, outcome, reasons };
}

export const number = (count) => count.toLocaleString('en-US');

/** Children that are empty or false are left out. Text is never read as markup. */
export function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children.filter(Boolean));
  return made;
}

export const paragraph = (className, text) => text && element('p', { className }, text);
export const button = (text, onclick) => element('button', { type: 'button', onclick }, text);
export const nameOf = ({ name, link }) => paragraph('name', link ? element('a', { href: link }, name) : name);
