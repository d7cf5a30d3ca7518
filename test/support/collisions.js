import { linesOf } from './layout.js';

/** Arial's capitals, in ems. */
const CAP_HEIGHT = 0.716;

/** Each line of the sheet's labels, with the edges of its letters. */
export const labelLines = ({ groups }) =>
  groups
    .filter(({ type }) => type === 'label')
    .flatMap((group) =>
      linesOf(group).map((line) => {
        const glyphs = line.runs.flatMap((run) => run.glyphs);
        const indent = glyphs.slice(0, line.text.search(/\S/)).reduce((sum, { advance }) => sum + advance, 0);
        const left = line.x + indent * line.size * line.scaleX;
        return { ...line, ref: group.ref, left, right: line.x + line.width, top: line.y - CAP_HEIGHT * line.size };
      }),
    );

function rulesOf({ type, ref, drawings }) {
  return drawings.flatMap(({ kind, box, stroke }) => {
    if (kind !== 'rectangle') return [];
    if (!stroke) return type === 'line' && Math.min(box.width, box.height) <= 4 ? [{ ref, ...box }] : [];
    const { width } = stroke;
    const sides = [box.x, box.x + box.width - width].map((x) => ({ ref, ...box, x, width }));
    return [...sides, ...[box.y, box.y + box.height - width].map((y) => ({ ref, ...box, y, height: width }))];
  });
}

/** Labels whose letters meet a rule or another item's frame. Capitals may touch the rule above, by half a pixel. */
export function crossings(sheet) {
  const rules = sheet.groups.flatMap(rulesOf);
  return labelLines(sheet).flatMap(({ ref, left, right, top, y }) =>
    rules
      .filter((rule) => rule.ref !== ref && rule.x < right && rule.x + rule.width > left)
      .filter((rule) => rule.y < y && rule.y + rule.height > top + 0.5)
      .map((rule) => `${ref} meets ${rule.ref}`),
  );
}

/** The lines that start on the baseline of `line`, from an em before its end to `ems` after it. */
export const followersOf = (line, lines, ems) =>
  lines.filter(
    ({ ref, y, left }) =>
      ref !== line.ref &&
      Math.abs(y - line.y) <= 3 &&
      left > Math.max(line.left, line.right - line.size) &&
      left < line.right + ems * line.size,
  );

/** Labels that end less than a fifth of an em before another that does not start with punctuation. */
export function gluedLabels(sheet) {
  const lines = labelLines(sheet);
  return lines.flatMap((line) =>
    followersOf(line, lines, 0.2)
      .filter(({ text }) => !/^[.,:;)]/.test(text))
      .map(({ text }) => `${line.text}|${text}`),
  );
}

const wordsOf = (text) => text.match(/[\p{L}\p{N}]+/gu) ?? [];

/** The words of an extracted text that are none of the document's, but two of them run together. */
export function gluedWords(text, { groups }) {
  const texts = groups.flatMap((group) => [
    group.value,
    group.name,
    group.description,
    ...linesOf(group).map((line) => line.text),
  ]);
  const known = new Set(texts.flatMap(wordsOf));
  const isPair = (word) => [...word].some((_, at) => known.has(word.slice(0, at)) && known.has(word.slice(at)));
  return [...new Set(wordsOf(text))].filter((word) => !known.has(word) && isPair(word));
}

/** The sheets as a program reads them that knows no style sheet: only blocks and line breaks part words. */
export const htmlText = (html) =>
  html
    .slice(html.indexOf('<section', html.indexOf('<main')), html.search(/<section[^>]*enclosures|<\/main>/))
    .replace(/<\/?(span|a)\b[^>]*>/g, '')
    .replace(/<[^>]*>|&#?\w+;/g, ' ');
