/** Recognises rows that are not records: rules, code fences, row counts and rows of units. */
import { type DataCell, isBlank, shownText } from './row.js';

const FENCE = /^(`{3,}|~{3,})\w*$/;
const ROW_COUNT = /^(\(\d+ rows?( affected)?\)|\d+ rows? selected\.?)$/;
const RULE = /^[-=+:| ]*[-=]{3}[-=+:| ]*$/;

/** A code fence, or a line of dashes such as reports draw beneath their headings. */
export function isRule(cells: readonly DataCell[]): boolean {
  let rules = 0;
  for (const cell of cells) {
    if (cell === '') continue;
    if (typeof cell !== 'string' || cell.length > 1000 || !(FENCE.test(cell) || RULE.test(cell))) return false;
    rules++;
  }
  return rules > 0;
}

export const isFence = ([first]: readonly DataCell[]): boolean => typeof first === 'string' && FENCE.test(first);

/** How database tools end their output: `(12 rows)`, `12 rows selected.` */
export function isRowCount([first, ...rest]: readonly DataCell[]): boolean {
  return typeof first === 'string' && ROW_COUNT.test(first) && rest.every(isBlank);
}

const UNIT_WORDS = `- – % # [kmµ]?g lbs? oz t [kcm]?m[²³]? mi miles ft in m?l gal h hrs? hours min s sec days weeks months years
  pcs? pieces units? items ea each stk stück count no °[cf] [km]?wh? km/h mph percent currency dollars euros?
  text string number integer decimal date time bool(ean)? y/n yes/no true/false [dmy]{1,4}([-/.][dmy]{1,4}){2} hh?:mm(:ss)?`;
const UNIT = new RegExp(`^(\\(\\D*\\)|\\[\\D*\\]|(in )?(\\p{Sc}|${UNIT_WORDS.split(/\s+/).join('|')})\\.?)$`, 'iu');
const THOUSANDS = /^(\p{Sc} ?'?|')000s?$/u;

function isUnit(text: string): boolean {
  if (UNIT.test(text) || THOUSANDS.test(text)) return true;
  const parts = text.replace(/^in /, '').split(/ ?\/ ?| per /);
  return parts.every(
    (part) => UNIT.test(part.replace(/(?<=m)[23]$/, '')) || Intl.supportedValuesOf('currency').includes(part),
  );
}

/**
 * Whether the row under the header is a row of units. At least one known unit must be above a number or a date; every
 * other cell must be blank, a unit, or a word above a number.
 */
export function namesUnits(cells: readonly DataCell[], below: readonly DataCell[]): boolean {
  const standsAboveNumber = (cell: DataCell, index: number) =>
    /[^-–\s]/.test(shownText(cell)) && /^[^\p{L}]*\d/u.test(shownText(below[index]));
  const isWord = (cell: DataCell, index: number) => /^\p{L}+$/u.test(shownText(cell)) && standsAboveNumber(cell, index);
  return (
    cells.every((cell, index) => isBlank(cell) || isUnit(shownText(cell)) || isWord(cell, index)) &&
    cells.some((cell, index) => standsAboveNumber(cell, index) && isUnit(shownText(cell)))
  );
}
